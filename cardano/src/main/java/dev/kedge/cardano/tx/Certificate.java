package dev.kedge.cardano.tx;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A certificate of any era.
 *
 * @param kind its number in the ledger's CDDL
 * @param mentions the credentials in it, in the order written
 * @param rewardAccount of a pool registration
 */
public record Certificate(
        int kind, List<Mention> mentions, @Nullable Address rewardAccount, Delegation.Stance stance, Span cbor) {

    /** The first credential in this role. */
    public @Nullable Credential named(Relation role) {
        return mentions.stream()
                .filter(mention -> mention.relation() == role)
                .map(Mention::credential)
                .findFirst()
                .orElse(null);
    }

    public static Certificate decode(Span cbor) {
        return CertificateReader.read(cbor.reader());
    }

    public CertificateType type() {
        return CertificateType.ofKind(kind);
    }

    public List<Credential> credentials() {
        return mentions.stream().map(Mention::credential).distinct().toList();
    }

    /** The deposit that it pays, or a negative amount for a refund. Null unless it states one, as Conway's certificates do. */
    public @Nullable BigInteger deposit() {
        int place = switch (kind) {
            case 7, 8, 16, 17 -> 2;
            case 11, 12 -> 3;
            case 13 -> 4;
            default -> 0;
        };
        BigInteger amount = place == 0 ? null : field(place, CborReader::unsigned);
        return amount != null && (kind == 8 || kind == 17) ? amount.negate() : amount;
    }

    /** Whether it may pay or take back a deposit that only the ledger's state tells. */
    boolean hasUnstatedDeposit() {
        return kind == 0 || kind == 1 || kind == 3;
    }

    /** Only a committee member's resignation and a DRep's registration or update can have an anchor. */
    public @Nullable Anchor anchor() {
        return kind == 15 || kind == 16 || kind == 18 ? field(kind == 16 ? 3 : 2, Anchor::read) : null;
    }

    /** A retiring pool leaves at the start of this epoch. */
    public @Nullable BigInteger retirementEpoch() {
        return kind == 4 ? field(2, CborReader::unsigned) : null;
    }

    public @Nullable PoolParameters poolParameters() {
        return kind == 3 ? field(0, in -> PoolParameters.of(cbor)) : null;
    }

    public @Nullable InstantRewards instantRewards() {
        return kind == 6 ? field(1, InstantRewards::read) : null;
    }

    /** The bytes of the field at this place, where the kind is at 0. */
    public @Nullable Span bytesAt(int place) {
        return field(place, CborReader::byteContent);
    }

    // Indexing never reads these fields, so an odd one must not fail a page later.
    private <T> @Nullable T field(int place, Function<CborReader, T> read) {
        return cbor.tryRead(in -> read.apply(in.array().skip(place).item())).orElse(null);
    }
}
