// Where the parts of a page come from: a record of the catalogue, or a definition that was typed.
//
// A source has the `question` that counts its definition, and a function for each request.
// `count` and `explain` give the batches of a stream.

import { call, lines, request } from "./api.js";
import { goesByName } from "./families.js";

/** A typed definition agrees with each of a record's only as far as the record agrees with both. */
function definitionsIn(record) {
  if (record.own) return record.definitions.slice(1).map((each) => ({ ...each, record }));
  const toRecord = record.agreement;
  const through = (own) => ({
    // Two proofs need the terms of both, and evidence goes as far as the weaker.
    terms: (own.proved && toRecord.proved ? Math.max : Math.min)(own.terms, toRecord.terms),
    proved: own.proved && toRecord.proved,
    unchecked: own.unchecked || toRecord.unchecked,
  });
  return record.definitions.map((each) => ({
    ...each,
    record,
    agreement: each.agreement ? through(each.agreement) : toRecord,
  }));
}

export function typed(question) {
  const post = (fields, signal) => ({ body: { ...question, ...fields }, signal });
  return {
    question,
    count: (terms, seconds, signal) => lines("count", post({ terms, seconds, stream: true }, signal)),
    explain: () => lines("explain", post({ stream: true })),
    models: (n, limit, signal) => call("models", post({ n, limit }, signal)),
    async equinumerous(signal) {
      const { results, note, complete } = await call("equinumerous", post({}, signal));
      const shift = ({ id, by, name, agreement }) => ({ id, by, name, terms: agreement.terms });
      return {
        definitions: results.filter(({ by }) => !by).flatMap(definitionsIn),
        shifts: results.filter(({ by }) => by).map(shift),
        own: results.find(({ same }) => same),
        obstacle: note,
        isPartial: !complete,
      };
    },
    bfile: (terms, seconds, signal) => call("bfile", post({ terms, seconds }, signal)),
    draft: (offset, signal) => call("draft", post({ offset }, signal)),
  };
}

export const storedModels = (id, family) => (n, limit, signal) =>
  call(`sequences/${id}/models?${new URLSearchParams({ n, limit, family })}`, { signal });

/** `asked` is the id or A-number in the address. A comment is drafted for that entry. */
export function stored(record, asked) {
  const path = `sequences/${record.id}`;
  return {
    record,
    question: { sentence: goesByName(record.family) ? record.name : record.sentence },
    async *count(terms, seconds, signal) {
      for await (const batch of lines(`${path}/extend`, { body: { terms, seconds }, signal })) {
        // The stream goes on from what the store has, which may be more than when this page was opened.
        const opening = batch.find((line) => line.id);
        if (opening) {
          const { rows, terms: flat } = await call(path, { signal });
          yield (rows ?? flat).slice(0, opening.stored).map((value) => (rows ? { row: value } : { term: value }));
        }
        yield batch;
      }
    },
    explain: () => lines(`${path}/explanation?stream=true`, {}),
    models: storedModels(record.id, record.family),
    equinumerous: async () => ({ definitions: record.definitions.slice(1).map((each) => ({ ...each, record })) }),
    async bfile(_terms, _seconds, signal) {
      const response = await request(`${path}/bfile`, { signal });
      const [, name] = response.headers.get("Content-Disposition").match(/filename="(.*)"/);
      return { bfile: await response.text(), bfile_name: name };
    },
    draft: (offset, signal) =>
      call(`sequences/${asked}/draft${offset === null ? "" : `?offset=${offset}`}`, { signal }),
  };
}
