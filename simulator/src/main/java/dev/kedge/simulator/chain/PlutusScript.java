package dev.kedge.simulator.chain;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;
import java.util.List;
import java.util.stream.Stream;

/** Bytes with the size and the redundancy of a compiled validator. They do not run. */
record PlutusScript(int version, byte[] bytes, Credential credential) implements Signer {

    static PlutusScript random(Dice dice, int version, int size) {
        List<byte[]> idioms = Stream.generate(() -> dice.bytes(2 + dice.below(7)))
                .limit(size / 16)
                .toList();
        CborWriter program = new CborWriter().raw(new byte[] {1, (byte) (version == 3 ? 1 : 0), 0});
        while (program.size() < size) {
            program.raw(dice.popular(idioms));
        }
        // A script is a byte string within the byte string that carries it.
        byte[] bytes = new CborWriter().bytes(program.toBytes()).toBytes();
        return new PlutusScript(version, bytes, Signer.scriptHash(version, bytes));
    }

    /** The first version knows neither inline datums nor reference scripts. */
    boolean predatesBabbage() {
        return version == 1;
    }

    /** Encodes it as an output's reference script. */
    byte[] reference() {
        return new CborWriter().array(2).number(version).bytes(bytes).toBytes();
    }

    @Override
    public void sign(Witnesses witnesses) {
        if (witnesses.lacks(credential)) {
            int field = version == 1 ? Witnesses.PLUTUS_V1 : version == 2 ? Witnesses.PLUTUS_V2 : Witnesses.PLUTUS_V3;
            witnesses.add(field, new CborWriter(bytes.length + 3).bytes(bytes).toBytes());
        }
    }
}
