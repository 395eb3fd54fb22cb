import { expect, test } from 'vitest';
import { Notices } from './notices.js';

const messagesOf = (notices: Notices): string[] => notices.list().map(({ message }) => message);

test('a message is shown once, and old ones make room, but a question stays', () => {
  const notices = new Notices();
  notices.show('info', 'question', [{ label: 'Yes', run: () => undefined }]);
  for (const message of ['a', 'b', 'c', 'b', 'd']) notices.show('error', message);
  expect(messagesOf(notices)).toEqual(['question', 'c', 'b', 'd']);
});

test('the chosen action runs, and its error takes the place of the question', async () => {
  const notices = new Notices();
  const id = notices.show('info', 'question', [{ label: 'Yes', run: () => Promise.reject(new Error('It failed.')) }]);
  await notices.dismiss(id, 0);
  expect(messagesOf(notices)).toEqual(['It failed.']);
});
