package dev.kedge.simulator.dev;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Proposal;
import dev.kedge.cardano.tx.Script;
import dev.kedge.ledger.checks.SubmittedTx;
import dev.kedge.ledger.model.ChainPlace;
import dev.kedge.ledger.model.Drep;
import dev.kedge.ledger.model.Government;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Alice pays for each transaction, and the script wants Bob and Carol. */
class NativeScriptsTest {
    private static final long ADA = 1_000_000;
    private static final long FUND = 1_000_000 * ADA;
    private static final long FEE = ADA;
    private static final long LOCKED = 100 * ADA;
    private static final long NOW = 100;
    private static final String ANCHOR = "82605820" + "00".repeat(32);

    // The numbers of Conway's UTXOW failures.
    private static final int MISSING = 3;
    private static final int NOT_VALIDATING = 4;
    private static final int EXTRANEOUS = 9;

    enum Purpose {
        SPENDING,
        MINTING,
        WITHDRAWING,
        CERTIFYING,
        VOTING,
        PROPOSING
    }

    private final Wallet alice = new Wallet();
    private final Wallet bob = new Wallet();
    private final Wallet carol = new Wallet();
    private final String both = "820182" + bob.credential + carol.credential;
    private final List<Genesis.Fund> funds = List.of(new Genesis.Fund(alice.address, BigInteger.valueOf(FUND)));
    private final ChainGenerator generator = new ChainGenerator(ChainShape.small(1), funds);
    private final DevMempool mempool =
            new DevMempool(generator.genesis().network(), generator.ledger(), DevMempool.outputsOf(funds));

    private OutputRef change;
    private OutputRef locked;
    private OutputRef holdingScript;
    private long left;

    @ParameterizedTest
    @EnumSource(Purpose.class)
    void aScriptAmongTheWitnessesMustBeThereAndHold(Purpose purpose) {
        setUp(both);
        assertThat(submit(use(purpose, both), bob, carol)).containsExactly(failure(MISSING, both));
        assertThat(submit(use(purpose, both).witness(1, hex(both)), bob))
                .containsExactly(failure(NOT_VALIDATING, both));
        assertThat(submit(use(purpose, both).witness(1, hex(both)), bob, carol)).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(Purpose.class)
    void aScriptByReferenceMustHoldAndMustNotBeAttachedToo(Purpose purpose) {
        setUp(both);
        assertThat(submit(use(purpose, both).reference(holdingScript), carol))
                .containsExactly(failure(NOT_VALIDATING, both));
        assertThat(submit(use(purpose, both).reference(holdingScript).witness(1, hex(both)), bob, carol))
                .containsExactly(failure(EXTRANEOUS, both));
        assertThat(submit(use(purpose, both).reference(holdingScript), bob, carol))
                .isEmpty();
    }

    @Test
    void aScriptThatIsNotNeededIsNotRunAndMayOnlyBeReferredTo() {
        setUp(both);
        assertThat(submit(paying(0).witness(1, hex(both)))).containsExactly(failure(EXTRANEOUS, both));
        assertThat(submit(paying(0).reference(holdingScript))).isEmpty();
    }

    /** The locks are from slot 50 (1832) and until slot 200 (18c8). The present slot, 100, satisfies neither by itself. */
    @ParameterizedTest
    @CsvSource({
        "82041832,,,false",
        "82041832,49,,false",
        "82041832,50,,true",
        "820518c8,,,false",
        "820518c8,,201,false",
        "820518c8,,200,true"
    })
    void aTimeLockIsJudgedByTheValidityInterval(String lock, Long from, Long until, boolean holds) {
        setUp(lock);
        TxBuilder tx = use(Purpose.SPENDING, lock).witness(1, hex(lock));
        if (from != null) {
            tx.field(8, new CborWriter().number(from).toBytes());
        }
        if (until != null) {
            tx.ttl(BigInteger.valueOf(until));
        }
        assertThat(submit(tx)).isEqualTo(holds ? List.of() : List.of(failure(NOT_VALIDATING, lock)));
    }

    @Test
    void aScriptMayBeAsDeepAsATransactionHasRoomFor() {
        String deep = "820181".repeat(5_000) + bob.credential;
        setUp(deep);
        assertThat(submit(use(Purpose.SPENDING, deep).witness(1, hex(deep))))
                .containsExactly(failure(NOT_VALIDATING, deep));
        assertThat(submit(use(Purpose.SPENDING, deep).witness(1, hex(deep)), bob))
                .isEmpty();
    }

    @Test
    void aScriptOfAKindThatConwayLacksCannotBeDecoded() {
        String guard = "8206" + bob.credential;
        assertThatThrownBy(() -> setUp(guard)).isInstanceOf(CborException.class);
        setUp(both);
        assertThatThrownBy(() -> submit(paying(0).witness(1, hex(guard)))).isInstanceOf(CborException.class);
    }

    @Test
    void noScriptCanUnlockCollateral() {
        setUp(both);
        String redeemer = "84000000820000";
        assertThat(submit(paying(0).collateral(locked).witness(5, hex(redeemer))))
                .filteredOn(failure -> failure.startsWith("82018200820d"))
                .singleElement()
                .asString()
                .startsWith("82018200820da1825820" + locked.tx().hex() + "01");
    }

    /** Locks an output with the script, puts the script into another, and registers its stake address. It is a DRep and the constitution's script too. */
    private void setUp(String script) {
        LedgerState ledger = generator.ledger().state();
        ChainPlace place = new ChainPlace(0, 0);
        Proposal information = Proposal.read(new CborReader(
                hex("8400581d" + Address.reward(alice.credential, 0).hex() + "8106" + ANCHOR)));
        ledger.put(Book.DREPS, hash(script), new Drep(place, true, 0, 9, null));
        ledger.put(
                Book.PROPOSALS,
                new ActionId(new Hash(new byte[32]), 0),
                TrackedProposal.opening(place, information, 0, 9));
        ledger.put(Book.GOVERNMENT, Book.ONLY, new Government(null, null, hash(script), new TreeMap<>()));
        ledger.takeChanges();

        byte[] withScript = new CborWriter()
                .map(3)
                .number(0)
                .bytes(alice.address)
                .number(1)
                .number(LOCKED)
                .number(3)
                .embedded(hex("8200" + script))
                .toBytes();
        left = FUND - FEE - 2 * LOCKED - 2 * ADA;
        ForgedTx tx = alice.sign(new TxBuilder()
                .spend(alice.fund())
                .pay(alice.address, left)
                .pay(new Address(hex("70" + hash(script).hashHex())), LOCKED)
                .item(1, withScript)
                .certificate(hex("8200" + hash(script)))
                .fee(FEE));
        assertThat(failuresOf(tx)).isEmpty();
        change = tx.output(0);
        locked = tx.output(1);
        holdingScript = tx.output(2);
    }

    private TxBuilder use(Purpose purpose, String script) {
        Credential hash = hash(script);
        String account = "581d" + Address.reward(hash, 0).hex();
        Map<AssetId, BigInteger> token = Map.of(AssetId.of(new PolicyId(hash.hash()), new byte[0]), BigInteger.ONE);
        return switch (purpose) {
            case SPENDING -> paying(LOCKED).spend(locked);
            case MINTING -> paying(-2 * ADA).mint(token).pay(alice.address, 2 * ADA, token);
            case WITHDRAWING -> paying(0).withdraw(Address.reward(hash, 0), 0);
            case CERTIFYING -> paying(2 * ADA).certificate(hex("8201" + hash));
            case VOTING ->
                paying(0).field(19, hex("a18203581c" + hash.hashHex() + "a1825820" + "00".repeat(32) + "008201f6"));
            case PROPOSING ->
                paying(-100_000 * ADA)
                        .item(
                                20,
                                hex("841b000000174876e800" + account + "8302a1" + account + "01581c" + hash.hashHex()
                                        + ANCHOR));
        };
    }

    private TxBuilder paying(long gained) {
        return new TxBuilder()
                .spend(change)
                .pay(alice.address, left + gained - FEE)
                .fee(FEE);
    }

    private List<String> submit(TxBuilder tx, Wallet... cosigners) {
        List.of(cosigners).forEach(cosigner -> cosigner.sign(tx));
        return failuresOf(alice.sign(tx));
    }

    private List<String> failuresOf(ForgedTx tx) {
        return mempool.add(SubmittedTx.decode(Span.of(tx.whole())), NOW).all().stream()
                .map(HexFormat.of()::formatHex)
                .toList();
    }

    private static String failure(int number, String script) {
        return "8201820" + number + "d9010281581c" + hash(script).hashHex();
    }

    private static Credential hash(String script) {
        return new Script(Script.Language.NATIVE, Span.of(hex(script))).hash();
    }

    private static byte[] hex(String hex) {
        return HexFormat.of().parseHex(hex);
    }
}
