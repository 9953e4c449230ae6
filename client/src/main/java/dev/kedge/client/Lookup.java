package dev.kedge.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.Optional;

/** Looks up the single things that can change, as of some block: see {@link KedgeClient#until} and {@link KedgeClient#confirmations}. */
public final class Lookup {
    private final Transport transport;

    /** A URL's query with its question mark; empty for the tip. */
    private final String asOf;

    Lookup(Transport transport) {
        this.transport = transport;
        asOf = "";
    }

    Lookup(Transport transport, String parameter, String value) {
        this.transport = transport;
        asOf = "?" + parameter + "=" + escaped(value);
    }

    /** The block itself. It is empty if that is genesis. */
    public Optional<Block> latestBlock() {
        return find("blocks/latest", Json.reader(Block.class));
    }

    /** A transaction decoded in full. */
    public Optional<TransactionDetail> transactionDetail(String hash) {
        return find("transactions/" + escaped(hash), Json::transactionDetail);
    }

    /** An asset with its supply, token and CIP-25 entry, by its fingerprint or by policy and name in hex. */
    public Optional<Asset> asset(String asset) {
        return find("assets/", asset, Asset.class);
    }

    /** An output, spent or not. */
    public Optional<OutputDetail> output(String tx, int index) {
        return find("outputs/" + escaped(tx) + "/" + index, Json.reader(OutputDetail.class));
    }

    /** A stake address. One that the chain has never named is unregistered and empty. */
    public Account account(String stakeAddress) {
        return transport.get("accounts/" + escaped(stakeAddress) + asOf, Json.reader(Account.class));
    }

    /** An epoch. It is empty for one of Byron, and for one that has not begun. */
    public Optional<Epoch> epoch(long number) {
        return find("epochs/" + number, Json.reader(Epoch.class));
    }

    /** The epoch of the block itself. It is empty in Byron. */
    public Optional<Epoch> latestEpoch() {
        return find("epochs/latest", Json.reader(Epoch.class));
    }

    /** A pool that is registered or once was, by its id in bech32 or hex. */
    public Optional<Pool> pool(String id) {
        return find("pools/", id, Pool.class);
    }

    /** A DRep that is registered or once was, by its id in bech32 or hex, or {@code abstain} or {@code no_confidence}. */
    public Optional<Drep> drep(String id) {
        return find("dreps/", id, Drep.class);
    }

    /** A proposal, by its CIP-129 id, or by its transaction, # and an index. */
    public Optional<GovernanceAction> proposal(String action) {
        return find("proposals/", action, GovernanceAction.class);
    }

    /** The constitutional committee, and the constitution. */
    public Committee committee() {
        return transport.get("committee" + asOf, Json.reader(Committee.class));
    }

    /** Who holds an ADA Handle, which is given with or without its $. */
    public Optional<Handle> handle(String name) {
        String bare = name.strip().replaceFirst("^\\$", "");
        // With the $, a handle of dots is not taken for a step in the path.
        return find("handles/%24" + escaped(bare), Json.reader(Handle.class));
    }

    <T> Optional<T> find(String folder, String name, Class<T> type) {
        return find(folder + escaped(name), Json.reader(type));
    }

    private <T> Optional<T> find(String path, Json.Reader<T> type) {
        try {
            return Optional.of(transport.get(path + asOf, type));
        } catch (KedgeApiException e) {
            if (e.code().equals("not_found")) {
                return Optional.empty();
            }
            throw e;
        }
    }

    static String escaped(String name) {
        if (name.isBlank()) {
            throw new IllegalArgumentException("The name to look for is empty.");
        }
        // In a path, a plus is no space.
        return URLEncoder.encode(name.strip(), UTF_8).replace("+", "%20");
    }
}
