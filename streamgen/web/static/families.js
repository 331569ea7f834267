// How each family is shown. The daemon says so, and the page knows none by name.

import { byId } from "./dom.js";

const { families } = JSON.parse(byId("data").textContent);
const FAMILIES = new Map(families.map((each) => [each.name, each]));

export const familyNames = [...FAMILIES.keys()];
export const goesByName = (family) => FAMILIES.get(family)?.goes_by_name ?? true;
export const sampleSize = (family) => FAMILIES.get(family)?.sample_size ?? 3;
export const isOnlyDefault = (names) => names.length === 1 && FAMILIES.get(names[0])?.is_default;
