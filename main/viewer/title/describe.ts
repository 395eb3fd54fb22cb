import { hasTitleSignature, openFile } from './container.js';

export interface TitleSummary {
  /** Empty when the author gave none. */
  title: string;
  copyright: string;
  topics: number;
}

/** Whether a file is a title, by its content. */
function isTitleFile(file: string): boolean {
  let source;
  try {
    source = openFile(file);
    return hasTitleSignature(source);
  } catch {
    return false; // Whoever tries the file next reports why it cannot be read.
  } finally {
    source?.close();
  }
}

/** Sums up a title. Undefined when the file is something else. */
export async function describeTitle(file: string): Promise<TitleSummary | undefined> {
  if (!isTitleFile(file)) return undefined;
  const { Title } = await import('./title.js');
  const title = Title.open(file);
  title.close();
  return { title: title.settings.title, copyright: title.settings.copyright, topics: title.topicCount };
}
