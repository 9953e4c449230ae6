// Compiled against the packed declarations, and never run.
import { Kedge, slotOf, type UtxoSet } from "kedge-client";

const kedge = new Kedge("http://127.0.0.1:3000");

for await (const tx of kedge.transactions({ address: ["a", "b"], include: "change", fromTime: new Date() })) {
  tx.change?.lovelace satisfies bigint | undefined;
  slotOf(tx) satisfies number;
  // @ts-expect-error A fee can be null.
  tx.fee satisfies bigint;
}
for await (const update of kedge.mints().follow(null, { onOutage: ({ error }) => console.log(error.code) })) {
  if (update.type === "add") update.rows.map((mint) => mint.quantity) satisfies bigint[];
}
(await kedge.trackUtxos({ address: "a" }).refresh()) satisfies UtxoSet;
(await kedge.balance({ address: "a" })).assets satisfies Record<string, bigint>;
for await (const pool of kedge.pools({ status: "active", sort: "-activeStake" })) {
  slotOf(pool) satisfies number;
  pool.nextTerms?.pledge satisfies bigint | undefined;
}
for await (const drep of kedge.dreps({ status: "active", sort: "-votingPower" })) slotOf(drep) satisfies number;
(await kedge.proposal("a"))?.tally.dreps.yes satisfies bigint | undefined;
(await kedge.tip()).ledger.reason satisfies string | null;

// @ts-expect-error Blocks have no such filter.
kedge.blocks({ address: "a" });
// @ts-expect-error Nor has any list this order.
kedge.utxos({ sort: "size" });
