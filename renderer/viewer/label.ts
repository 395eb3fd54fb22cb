/** Reads a Windows label, where `&` marks the access key, `&&` is an ampersand and a tab starts the shortcut. */
export function splitLabel(label: string): { text: string; accessKey: string } {
  const [words] = label.split('\t');
  return { text: words.replace(/&(.)/g, '$1'), accessKey: /&(.)/.exec(words.replaceAll('&&', ''))?.[1] ?? '' };
}
