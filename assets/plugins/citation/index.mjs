// @ts-check
// A registered routine. Copy this folder into the plug-in folder, open a title, and type in the console:
//   RegisterRoutine("citation", "Cite", "S=USU")
//   Cite(hwndContext, qchPath, qError)
import path from 'node:path';

const SEE_MESSAGE = 5;

/**
 * Says what the reader is looking at.
 * @type {import('canyon').Routine<[hwndContext: number, qchPath: string, qError: import('canyon').RoutineError]>}
 */
export const Cite = async function (hwndContext, qchPath, qError) {
  if (hwndContext === 0) {
    qError.wError = SEE_MESSAGE;
    qError.rgchError = 'Open a title first.';
    return;
  }
  const { topicTitle, topicNumber } = await this.getWindow(hwndContext);
  return `"${topicTitle}", topic ${topicNumber} of ${path.basename(qchPath)}`;
};
