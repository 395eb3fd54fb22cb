// Flags
export const MCI_SEQ_SET_TEMPO = 0x10000;
export const MCI_SEQ_SET_PORT = 0x20000;
export const MCI_SEQ_SET_SLAVE = 0x40000;
export const MCI_SEQ_SET_MASTER = 0x80000;
export const MCI_SEQ_SET_OFFSET = 0x1000000;

// Items of status
export const MCI_SEQ_STATUS_TEMPO = 0x4002;
export const MCI_SEQ_STATUS_PORT = 0x4003;
export const MCI_SEQ_STATUS_SLAVE = 0x4007;
export const MCI_SEQ_STATUS_MASTER = 0x4008;
export const MCI_SEQ_STATUS_OFFSET = 0x4009;
export const MCI_SEQ_STATUS_DIVTYPE = 0x400a;
export const MCI_SEQ_STATUS_NAME = 0x400b;
export const MCI_SEQ_STATUS_COPYRIGHT = 0x400c;

// Time formats
export const MCI_SEQ_FORMAT_SONGPTR = 0x4001;

// Values
export const MIDIMAPPER = 0xffffffff;
export const MIDI_MAPPER = 0xffffffff;
export const MCI_SEQ_DIV_PPQN = 1216;
export const MCI_SEQ_DIV_SMPTE_24 = 1217;
export const MCI_SEQ_DIV_SMPTE_25 = 1218;
export const MCI_SEQ_DIV_SMPTE_30DROP = 1219;
export const MCI_SEQ_DIV_SMPTE_30 = 1220;
export const MCI_SEQ_FILE = 0x4002;
export const MCI_SEQ_MIDI = 0x4003;
export const MCI_SEQ_SMPTE = 0x4004;
export const MCI_SEQ_NONE = 0xfffd;
export const MCI_SEQ_MAPPER = 0xffff;

// What Canyon adds: flags, and then items of status
export const MCI_CANYON_SEQ_CHANNEL = 0x4000000;
export const MCI_CANYON_SEQ_SET_MUTE = 0x100000;
export const MCI_CANYON_SEQ_SET_SOLO = 0x200000;
export const MCI_CANYON_SEQ_SOUNDFONT = 0x400000;
export const MCI_CANYON_SEQ_SETUP = 0x800000;
export const MCI_CANYON_SEQ_INFO_PORT = 0x10000;
export const MCI_CANYON_SEQ_INFO_INSTRUMENT = 0x20000;
export const MCI_CANYON_SEQ_INFO_LYRICS = 0x40000;
export const MCI_CANYON_SEQ_STATUS_MUTE = 0x7101;
export const MCI_CANYON_SEQ_STATUS_SOLO = 0x7102;
export const MCI_CANYON_SEQ_STATUS_PROGRAM = 0x7103;
