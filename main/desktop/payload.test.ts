import { expect, test } from 'vitest';
import * as is from './payload.js';

const isMove = is.object({ ids: is.list(is.integer), beforeId: is.optional(is.integer) });

test.each<[string, is.Check<unknown>, unknown[], unknown[]]>([
  ['nothing', is.nothing, [undefined], [null, 0, '']],
  ['boolean', is.boolean, [true, false], [0, 'true', undefined]],
  ['number', is.number, [0, -1.5], [NaN, Infinity, '1', 1n, null]],
  ['integer', is.integer, [0, -3], [0.5, 2 ** 53, '1']],
  ['text', is.text, ['', 'a'], [1, ['a'], new String('a'), 'a'.repeat(is.MAX_TEXT_CHARACTERS + 1)]],
  ['between', is.between(0, 10), [0, 10], [-0.1, 11, NaN, '5']],
  ['oneOf', is.oneOf('a', 'b'), ['b'], ['c', ['a'], 'toString']],
  ['either', is.either(is.boolean, is.integer), [true, 1], ['1']],
  ['list', is.list(is.integer), [[], [1]], [{ length: 0 }, [1, '2'], Array(2), Array(is.MAX_LIST_ITEMS + 1).fill(1)]],
  [
    'object',
    isMove,
    [{ ids: [] }, { ids: [1], beforeId: 2 }],
    [null, [], {}, { ids: [1], beforeId: null }, { ids: [], more: 1 }, JSON.parse('{"ids":[],"__proto__":{}}')],
  ],
])('%s', (_, check, accepted, refused) => {
  expect(accepted.map(check)).not.toContain(false);
  expect(refused.map(check)).not.toContain(true);
});
