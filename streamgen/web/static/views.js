// The views, each imported when it is needed. They wait for the list of families, which the box and
// the reading of its text need not do. So that is asked for at once, beside them.

import("./families.js");

const view = (file, name) => async (...given) => (await import(file))[name](...given);

export const showFront = view("./front.js", "showFront");
export const showSearch = view("./search.js", "showSearch");
export const showSequence = view("./sequence.js", "showSequence");
export const showDefinition = view("./sequence.js", "showDefinition");
