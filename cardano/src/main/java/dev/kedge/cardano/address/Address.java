package dev.kedge.cardano.address;

import com.bloxbean.cardano.client.crypto.Base58;
import com.bloxbean.cardano.client.crypto.Bech32;
import dev.kedge.cardano.Bytes;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/**
 * An address exactly as the chain wrote it (CIP-19). Nothing is validated or trimmed: mainnet holds addresses with
 * trailing bytes, pointers out of range and Byron attributes of many kilobytes.
 */
public final class Address extends Bytes {
    private static final int LAST_BASE = 3;
    private static final int LAST_WITH_PAYMENT = 7;
    private static final int BYRON = 8;
    private static final int FIRST_REWARD = 14;
    private static final int SECOND_PART = 1 + Credential.HASH_SIZE;

    public Address(byte[] bytes) {
        super(bytes);
    }

    /** The reward address of a stake credential. */
    public static Address reward(Credential stake, int networkId) {
        byte[] bytes = stake.bytes().clone();
        bytes[0] = (byte) (((stake.isScript() ? FIRST_REWARD + 1 : FIRST_REWARD) << 4) | networkId);
        return new Address(bytes);
    }

    /** The address with this payment part and no stake part. */
    public static Address enterprise(Credential payment, int networkId) {
        byte[] bytes = payment.bytes().clone();
        bytes[0] = (byte) (((payment.isScript() ? LAST_WITH_PAYMENT : LAST_WITH_PAYMENT - 1) << 4) | networkId);
        return new Address(bytes);
    }

    /** The address with both parts. */
    public static Address base(Credential payment, Credential stake, int networkId) {
        int type = (payment.isScript() ? 1 : 0) | (stake.isScript() ? 2 : 0);
        byte[] bytes = ArrayUtils.addAll(payment.bytes(), stake.hash());
        bytes[0] = (byte) ((type << 4) | networkId);
        return new Address(bytes);
    }

    public boolean isByron() {
        return type() == BYRON;
    }

    /** Whether its payment part is a script. */
    public boolean isLocked() {
        return type() <= LAST_WITH_PAYMENT && (header() & 0x10) != 0;
    }

    public boolean isReward() {
        return type() >= FIRST_REWARD;
    }

    /** The network bits of a Shelley address: 1 on mainnet, 0 on test networks. */
    public int networkId() {
        return header() & 0x0f;
    }

    public @Nullable Credential payment() {
        return type() <= LAST_WITH_PAYMENT ? part(1, 0x10) : null;
    }

    /** The stake part of a base address, or the credential of a reward address. Pointers are not resolved. */
    public @Nullable Credential stake() {
        if (isReward()) {
            return part(1, 0x10);
        }
        return type() <= LAST_BASE ? part(SECOND_PART, 0x20) : null;
    }

    /** The payment and stake credentials that it has. One that is in both parts is listed once. */
    public List<Credential> credentials() {
        Credential payment = payment();
        Credential stake = stake();
        if (payment == null) {
            return stake == null ? List.of() : List.of(stake);
        }
        return stake == null || stake.equals(payment) ? List.of(payment) : List.of(payment, stake);
    }

    /** Whether every part that the header announces is there. */
    public boolean isComplete() {
        return (type() <= LAST_BASE || isReward()) ? stake() != null : payment() != null;
    }

    /** Bech32, or base58 for a Byron address. */
    @Override
    public String toString() {
        if (bytes().length == 0) {
            return "";
        }
        if (isByron()) {
            return Base58.encode(bytes());
        }
        return Bech32.encode(bytes(), (isReward() ? "stake" : "addr") + (networkId() == 1 ? "" : "_test"));
    }

    private @Nullable Credential part(int offset, int scriptBit) {
        return bytes().length < offset + Credential.HASH_SIZE
                ? null
                : Credential.at((header() & scriptBit) != 0, bytes(), offset);
    }

    private int type() {
        return header() >>> 4;
    }

    private int header() {
        return bytes().length == 0 ? 0 : bytes()[0] & 0xff;
    }
}
