package dev.kedge.client;

import java.net.http.HttpClient;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A client of one Kedge, or of several behind one URL. It is immutable, and safe to share between threads.
 *
 * <pre>{@code
 * KedgeClient kedge = KedgeClient.at("http://127.0.0.1:3000");
 * kedge.transactions().address("addr_test1...").stream().forEach(System.out::println);
 * }</pre>
 *
 * <p>A call that fails throws a {@link KedgeApiException}.
 */
public final class KedgeClient {
    private static final int DEFAULT_RETRIES = 8;

    private final Transport transport;
    private final Lookup atTip;

    private KedgeClient(Transport transport) {
        this.transport = transport;
        atTip = new Lookup(transport);
    }

    /** A client of the server at this URL, such as {@code http://127.0.0.1:3000}, with or without {@code /v1}. */
    public static KedgeClient at(String url) {
        ServerUrl server = new ServerUrl(url);
        HttpClient http = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(Duration.ofSeconds(10))
                .build();
        return new KedgeClient(new Transport(http, server, null, DEFAULT_RETRIES));
    }

    /** Returns a client that sends this API key. */
    public KedgeClient withKey(String key) {
        // The JDK would quote a bad header, key and all.
        if (!key.strip().matches("[!-~]+")) {
            throw new IllegalArgumentException("The API key is empty, or has a space or a character that no key has.");
        }
        return new KedgeClient(new Transport(transport.http(), transport.base(), key.strip(), transport.retries()));
    }

    /**
     * Returns a client that repeats a request at most this often after a 429, a 503 or a lost connection. The default is 8.
     * Followers never give up.
     */
    public KedgeClient withRetries(int retries) {
        return new KedgeClient(new Transport(transport.http(), transport.base(), transport.key(), retries));
    }

    /** Returns a client that sends its requests through an HTTP client of your own. */
    public KedgeClient withHttpClient(HttpClient http) {
        return new KedgeClient(new Transport(http, transport.base(), transport.key(), transport.retries()));
    }

    /** Blocks, by producer or epoch. */
    public Query<Block> blocks() {
        return list("blocks", Block.class);
    }

    /** Transactions, by address, relation, hash, block, policy, asset, validity or metadata label. */
    public Query<Transaction> transactions() {
        return list("transactions", Transaction.class);
    }

    /** Addresses, by credential. */
    public Query<Address> addresses() {
        return list("addresses", Address.class);
    }

    /** Key and script hashes, by type or by the credential that they are paired with. */
    public Query<Credential> credentials() {
        return list("credentials", Credential.class);
    }

    /** Assets, by policy or asset. */
    public Query<Asset> assets() {
        return list("assets", Asset.class);
    }

    /** Mints and burns, by policy or asset. */
    public Query<Mint> mints() {
        return list("mints", Mint.class);
    }

    /** Unspent outputs, by address, policy, asset, transaction, reference script or least value. */
    public Query<Utxo> utxos() {
        return list("utxos", Utxo.class);
    }

    /** Outputs created and spent, by address, policy or asset. {@link UtxoTracker} keeps a UTxO set in step with them. */
    public Query<Movement> movements() {
        return list("movements", Movement.class);
    }

    /** The assets of some addresses, or the holders of some assets or policies. It needs one of those filters. */
    public Query<Holding> holdings() {
        return list("holdings", Holding.class);
    }

    /** Certificates, by credential or type. */
    public Query<Certificate> certificates() {
        return list("certificates", Certificate.class);
    }

    /** Votes, by voter or action. */
    public Query<Vote> votes() {
        return list("votes", Vote.class);
    }

    /** Epochs, with their totals, pots and nonces. */
    public Query<Epoch> epochs() {
        return list("epochs", Epoch.class);
    }

    /** Stake pools, by pool or status. */
    public Query<Pool> pools() {
        return list("pools", Pool.class);
    }

    /** The stake of each account in each epoch, by account, pool or epoch. */
    public Query<Stake> stakes() {
        return list("stakes", Stake.class);
    }

    /** What accounts have been paid, by account, pool, epoch or type. */
    public Query<Reward> rewards() {
        return list("rewards", Reward.class);
    }

    /** DReps, by id or status. */
    public Query<Drep> dreps() {
        return list("dreps", Drep.class);
    }

    /** Proposals with their tallies, by action, type or status. */
    public Query<GovernanceAction> proposals() {
        return list("proposals", GovernanceAction.class);
    }

    /** The last block indexed, and how the index stands. */
    public Tip tip() {
        return transport.get("tip", Json.reader(Tip.class));
    }

    /** A block, by its hash or its height. */
    public Optional<Block> block(String hashOrHeight) {
        return atTip.find("blocks/", hashOrHeight, Block.class);
    }

    /** The tip's block. It is empty until there is one after genesis. */
    public Optional<Block> latestBlock() {
        return atTip.latestBlock();
    }

    /** A transaction with its CBOR, inputs, outputs and metadata. */
    public Optional<Transaction> transaction(String hash) {
        return atTip.find("transactions/", hash, Transaction.class);
    }

    /** A transaction decoded in full. */
    public Optional<TransactionDetail> transactionDetail(String hash) {
        return atTip.transactionDetail(hash);
    }

    /** An asset with its supply, token and CIP-25 entry, by its fingerprint or by policy and name in hex. */
    public Optional<Asset> asset(String asset) {
        return atTip.asset(asset);
    }

    /** An output, spent or not. */
    public Optional<OutputDetail> output(String tx, int index) {
        return atTip.output(tx, index);
    }

    /** A datum, by its hash. */
    public Optional<Datum> datum(String hash) {
        return atTip.find("datums/", hash, Datum.class);
    }

    /** A script, by its hash. */
    public Optional<Script> script(String hash) {
        return atTip.find("scripts/", hash, Script.class);
    }

    /** A stake address. One that the chain has never named is unregistered and empty. */
    public Account account(String stakeAddress) {
        return atTip.account(stakeAddress);
    }

    /** An epoch. It is empty for one of Byron, and for one that has not begun. */
    public Optional<Epoch> epoch(long number) {
        return atTip.epoch(number);
    }

    /** The tip's epoch. It is empty in Byron. */
    public Optional<Epoch> latestEpoch() {
        return atTip.latestEpoch();
    }

    /** A pool that is registered or once was, by its id in bech32 or hex. */
    public Optional<Pool> pool(String id) {
        return atTip.pool(id);
    }

    /** A DRep that is registered or once was, by its id in bech32 or hex, or {@code abstain} or {@code no_confidence}. */
    public Optional<Drep> drep(String id) {
        return atTip.drep(id);
    }

    /** A proposal, by its CIP-129 id, or by its transaction, # and an index. */
    public Optional<GovernanceAction> proposal(String action) {
        return atTip.proposal(action);
    }

    /** The constitutional committee, and the constitution. */
    public Committee committee() {
        return atTip.committee();
    }

    /** The present protocol parameters. */
    public Parameters parameters() {
        return transport.get("parameters", Json.reader(Parameters.class));
    }

    /** The protocol parameters of an epoch from Shelley on. */
    public Parameters parameters(long epoch) {
        return transport.get("parameters?epoch=" + epoch, Json.reader(Parameters.class));
    }

    /**
     * Hands a signed transaction's CBOR to the server's node, and gives its hash.
     *
     * @throws RejectedException if the node refuses it. After any other failure it may or may not have been taken.
     */
    public String submit(byte[] transaction) {
        return transport.submit(transaction);
    }

    /**
     * Submits a signed transaction's CBOR, and waits until that many blocks are on top of its own. It rides out forks and outages, until the
     * thread is interrupted.
     *
     * @throws RejectedException if it is refused
     * @throws DroppedException if it can no longer get into a block
     */
    public PendingStatus submitAndWait(byte[] transaction, int confirmations) {
        return new Payment(transport, atTip).sendAndWait(transaction, confirmations);
    }

    /** What has become of a submitted transaction. It is empty for one that is not on the chain and was not sent through this index. */
    public Optional<PendingStatus> pendingStatus(String hash) {
        return atTip.find("pending/", hash, PendingStatus.class);
    }

    /** The pending transactions of these addresses, each with its change; or with no address, all. */
    public Pending pending(String... addresses) {
        return transport.query(
                "pending",
                addresses.length == 0 ? Map.of() : Map.of("address", List.of(addresses)),
                Json.reader(Pending.class));
    }

    /** One of the API key's watchlists. Nothing is sent until a method of it is called. */
    public Watchlist watchlist(String name) {
        return new Watchlist(transport, name);
    }

    /** The controls of a demo, for tests. */
    public Demo demo() {
        return new Demo(transport);
    }

    /** Who holds an ADA Handle, which is given with or without its $. */
    public Optional<Handle> handle(String name) {
        return atTip.handle(name);
    }

    /** Single things as of the block with this hash or height. They throw {@link RolledBackException} once it has died. */
    public Lookup until(String block) {
        return new Lookup(transport, "until", block);
    }

    /** Single things as of the block that is this many below the tip at each call. */
    public Lookup confirmations(int blocks) {
        return new Lookup(transport, "confirmations", Integer.toString(blocks));
    }

    /** What these addresses and credentials hold at the tip. */
    public Balance balance(String... addresses) {
        return balanceOf(addresses).get();
    }

    /** Starts a query for the balance of these addresses, with options: at a moment, by one part of an address, or without assets. */
    public BalanceQuery balanceOf(String... addresses) {
        return new BalanceQuery(transport, Map.of("address", List.of(addresses)));
    }

    private <T extends Row> Query<T> list(String name, Class<T> row) {
        return new Query<>(transport, name, row, Map.of());
    }
}
