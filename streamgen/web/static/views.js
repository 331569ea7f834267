// The views, each imported when it is needed. Even from the browser's cache, a module takes milliseconds.

const view = (file, name) => async (...given) => (await import(file))[name](...given);

export const showFront = view("./front.js", "showFront");
export const showSearch = view("./search.js", "showSearch");
export const showSequence = view("./sequence.js", "showSequence");
export const showDefinition = view("./sequence.js", "showDefinition");
