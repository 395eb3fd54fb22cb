// The same two subtitles in each format.

export const SRT = `1
00:00:00,500 --> 00:00:01,500
Hello, <i>world</i>
again

2
00:00:02,000 --> 00:00:03,000
{\\an8}Up here
`;

export const VTT = `WEBVTT - a title

STYLE
::cue { color: red }

first
00:00.500 --> 00:01.500 align:start
<v Ann>Hello, <i.soft>world</i>
<00:00:01.000>again

NOTE not shown

00:00:02.000 --> 00:00:03.000 line:10%
Up here
`;

export const ASS = `[Script Info]
ScriptType: v4.00+

[V4+ Styles]
Format: Name, Fontname, Italic, Alignment
Style: Default,Arial,0,2
Style: Sign,Arial,0,8

[Events]
Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text
Dialogue: 0,0:00:02.00,0:00:03.00,Sign,,0,0,0,,{\\pos(1,2)\\blur3}Up here{a note}
Comment: 0,0:00:00.00,0:00:09.00,Default,,0,0,0,,Not shown
Dialogue: 0,0:00:00.50,0:00:01.50,Default,,0,0,0,,Hello, {\\i1}world{\\r}\\Nagain
Dialogue: 0,0:00:00.50,0:00:01.50,Default,,0,0,0,,{\\p1}m 0 0 l 9 9{\\p0}
`;

export const CUES = [
  { startMs: 500, endMs: 1500, spans: [{ text: 'Hello, ' }, { text: 'world', isItalic: true }, { text: '\nagain' }] },
  { startMs: 2000, endMs: 3000, spans: [{ text: 'Up here' }], isAtTop: true },
];
