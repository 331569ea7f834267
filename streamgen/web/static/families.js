// How each family is shown. The daemon says so, and the page knows none by name.

import { call } from "./api.js";

const PATIENCE_MS = 5000;

// Every screen waits for this. If it fails they must still appear, and say what is wrong.
const { families = [] } = await call("families", { patience: PATIENCE_MS }).catch(() => ({}));
const FAMILIES = new Map(families.map((each) => [each.name, each]));

export const familyNames = [...FAMILIES.keys()];
export const goesByName = (family) => FAMILIES.get(family)?.goes_by_name ?? true;
export const sampleSize = (family) => FAMILIES.get(family)?.sample_size ?? 3;
export const isOnlyDefault = (names) => names.length === 1 && FAMILIES.get(names[0])?.is_default;
