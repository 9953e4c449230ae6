package dev.kedge.api.blockfrost;

import dev.kedge.api.http.RequestText;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.Owner;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.ExhaustiveScan;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.history.History;
import dev.kedge.store.keys.AddressRow;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.ledger.PoolRow;
import dev.kedge.store.ledger.StoredAccount;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.staking.Account;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxBytes;
import dev.kedge.store.transactions.TxRow;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads what a path names. A malformed name is a 400, and one that the chain has never had, or that the rules hide, a 404. */
record Subjects(Call call) {
    private static final int AS_ACCOUNT = Relation.mask(
            Relation.OUTPUT_STAKE,
            Relation.UNUSED_OUTPUT_STAKE,
            Relation.STAKE_REGISTRATION,
            Relation.STAKE_DEREGISTRATION,
            Relation.STAKE_DELEGATION,
            Relation.DREP_DELEGATION,
            Relation.POOL_OWNER,
            Relation.POOL_REWARD,
            Relation.MIR_RECIPIENT,
            Relation.WITHDRAWAL);

    /** An address that an output has paid, or a payment credential, whose prefix does not tell a key from a script. */
    Owners payee(String text) {
        Owners owners = wellFormedPayee(text);
        call.coverage().require(owners.keys());
        call.coverage().requireWholePast();
        if (!hasAny(history(shown(owners), Relation.OUTPUT.bit()))) {
            throw Refusal.notFound("address");
        }
        return owners;
    }

    Owners wellFormedPayee(String text) {
        Optional<Owner> owner = Typed.hex(text).isPresent() ? Optional.empty() : Owner.parse(text);
        Optional<Address> address = owner.map(Owner::exactAddress).filter(call.snapshot()::accepts);
        if (address.isPresent()) {
            return new Owners(Set.of(address.get()), Owners.Part.EITHER);
        }
        byte[] hash = owner.filter(any -> text.matches("(addr_vkh|addr_vk|script)1\\w+"))
                .map(one -> one.credentials().get(0).hash())
                .orElseThrow(() -> RequestText.malformed(
                        "address",
                        text,
                        "an address of " + call.snapshot().network().name() + ", or addr_vkh1… or script1…"));
        return new Owners(Set.of(Credential.key(hash), Credential.script(hash)), Owners.Part.PAYMENT);
    }

    /** Reads a stake address, or where the route allows it a credential. */
    Owners account(boolean byCredentialToo) {
        String text = call.argument();
        Credential staker = Owner.parse(text)
                .filter(owner -> owner.spelledAs() == null
                        ? byCredentialToo && text.matches("(stake_vkh|stake_vk|script)1\\w+")
                        : text.startsWith("stake")
                                && owner.spelledAs().isReward()
                                && call.snapshot().accepts(owner.spelledAs()))
                .map(owner -> owner.credentials().get(0))
                .orElseThrow(() -> RequestText.malformed(
                        "stake address",
                        text,
                        "a stake address of " + call.snapshot().network().name()));
        call.coverage().require(List.of(staker));
        call.coverage().requireWholePast();
        Owners owners = new Owners(Set.of(staker), Owners.Part.STAKE);
        if (!isAccount(owners, staker)) {
            throw Refusal.notFound("stake address");
        }
        return owners;
    }

    /** Reads a stake address for a route that needs the ledger. Empty if it has never been registered. */
    Optional<StoredAccount> ledgerAccount() {
        LedgerAt ledger = call.ledger();
        return StoredAccount.find(ledger, account(false).credentials()).stream().findFirst();
    }

    /** A pool that is registered or once was. */
    PoolRow pool(String text) {
        Credential id = Typed.hex(text)
                .or(() -> Typed.bech32(text)
                        .filter(typed -> typed.prefix().equals("pool"))
                        .map(Typed.Prefixed::payload))
                .filter(hash -> hash.length == Credential.HASH_SIZE)
                .map(Credential::key)
                .orElseThrow(() -> RequestText.malformed("pool id", text, "pool1… or 56 hex digits"));
        return call.shown().among(PoolRow.find(call.ledger(), List.of(id))).stream()
                .findFirst()
                .orElseThrow(() -> Refusal.notFound("pool"));
    }

    AssetRow asset(String text) {
        AssetId asset = wellFormedAsset(text);
        call.coverage().require(List.of(asset));
        call.coverage().requireWholePast();
        return call.shown().asset(asset.fingerprint(), call.until()).orElseThrow(() -> Refusal.notFound("asset"));
    }

    static AssetId wellFormedAsset(String text) {
        return AssetId.parse(text)
                .filter(any -> text.matches("\\p{XDigit}+"))
                .orElseThrow(
                        () -> RequestText.malformed("asset", text, "a policy id and a name of up to 32 bytes, in hex"));
    }

    /** A malformed hash is a 404 too. */
    TxRow transaction() {
        Hash hash = Typed.hash(call.argument()).orElseThrow(() -> Refusal.notFound("transaction"));
        return call.shown().transaction(hash, call.until()).orElseThrow(() -> call.notFound("transaction"));
    }

    /** A whole number that PostgreSQL's integer holds, as Blockfrost demands. */
    static long number(String what, String text) {
        if (!text.matches("\\d{1,10}") || Long.parseLong(text) > Integer.MAX_VALUE) {
            throw RequestText.malformed(what, text, "a whole number from 0 to " + Integer.MAX_VALUE);
        }
        return Long.parseLong(text);
    }

    /** The transactions with one of these relations to the owners. */
    RowSource<Touch> history(Owners owners, int relations) {
        return History.having(call.snapshot(), owners.relations(call.snapshot()), relations);
    }

    /** db-sync has a stake address once an output, a valid transaction or the genesis files have named it. */
    private boolean isAccount(Owners owners, Credential staker) {
        Snapshot snapshot = call.snapshot();
        if (hasAny(history(shown(owners), AS_ACCOUNT)
                .filter(touch -> (touch.relations() & Relation.OUTPUT_STAKE.bit()) != 0 || isValid(touch)))) {
            return true;
        }
        boolean named = Account.isInGenesis(snapshot, staker)
                || hasAny(History.withProposals(snapshot, Map.of(), List.of(staker))
                        .filter(this::isValid));
        return named && ListVisibility.showsCredential(snapshot, staker);
    }

    private boolean isValid(Touch transaction) {
        return TxBytes.first(call.snapshot(), List.of(transaction.key().position()))
                .get(0)
                .valid();
    }

    private boolean hasAny(RowSource<Touch> transactions) {
        return !ExhaustiveScan.rows(transactions, call.upToUntil(), Direction.ASCENDING, 1)
                .isEmpty();
    }

    private Owners shown(Owners owners) {
        return hasVisibleAddress(owners)
                ? owners
                : owners.only(Set.copyOf(call.shown().among(List.copyOf(owners.keys()))));
    }

    /** Rules that allow a wallet's stake key show its outputs under its payment key too. */
    private boolean hasVisibleAddress(Owners owners) {
        Snapshot snapshot = call.snapshot();
        if (!ListVisibility.ADDRESSES.canHide(snapshot) || owners.credentials().isEmpty()) {
            return false;
        }
        RowSource<AddressRow> own =
                AddressRow.with(snapshot, owners.credentials()).filter(row -> owners.own(row.address()));
        return !call.shown()
                .first(own, call.upToUntil(), Direction.ASCENDING, 1)
                .isEmpty();
    }
}
