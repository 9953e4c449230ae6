export { KedgeError, RejectedError, RolledBackError } from "./errors.js";
export type * from "./generated.js";
export { type AsOfOptions, Kedge } from "./kedge.js";
export { type Collected, type List, type Page, type Row, slotOf, type Update } from "./list.js";
export type { Outage, OutageOptions } from "./outages.js";
export type { KedgeOptions } from "./transport.js";
export type { UtxoSet } from "./undoable-utxos.js";
export type { TrackedQuery, TrackerOptions, UtxoTracker } from "./utxo-tracker.js";
export type { CallOptions, Json, OneOrMore } from "./values.js";
