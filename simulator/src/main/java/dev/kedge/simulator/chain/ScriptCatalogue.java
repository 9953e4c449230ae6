package dev.kedge.simulator.chain;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;
import java.util.List;
import java.util.stream.IntStream;

/** Plutus scripts without end. As on mainnet, many are one program with different parameters applied to it. */
final class ScriptCatalogue {
    private static final int PROGRAMS = 150;
    private static final double NEW_PARAMETER = 0.15;
    /** The share of a program's pieces that repeat an earlier one, which decides how well it compresses alone. */
    private static final double REPEATED_PIECES = 0.42;
    /** The share of the remaining pieces that all programs take from one library, which only a dictionary compresses. */
    private static final double LIBRARY_PIECES = 0.5;

    private static final int LIBRARY_SIZE = 2000;

    private final Dice dice;
    private final List<PlutusScript> recurring;
    private long lastParameter;

    ScriptCatalogue(Dice dice) {
        this.dice = dice;
        recurring = IntStream.range(0, PROGRAMS)
                .mapToObj(program -> script(dice, 1 + program % 3, program, 0))
                .toList();
    }

    /** Makes a script that {@link #next} never gives. */
    static PlutusScript publishable(Dice dice, int number) {
        return script(dice, 2 + number % 2, PROGRAMS + number, 0);
    }

    PlutusScript next() {
        int program = (int) dice.magnitude(1, PROGRAMS + 1) - 1;
        PlutusScript usual = recurring.get(program);
        return dice.chance(NEW_PARAMETER) ? script(dice, usual.version(), program, ++lastParameter) : usual;
    }

    private static PlutusScript script(Dice dice, int version, int program, long parameter) {
        // The sizes are fixed so that the mean size of a transaction does not depend on the seed.
        byte[] code = code(dice.of(Dice.Numbered.PROGRAM, program), 300 + (2000 + program * 1700) % 4100);
        byte[] applied = new CborWriter(code.length + 40)
                .raw(new byte[] {1, (byte) (version == 3 ? 1 : 0), 0})
                .raw(code)
                .raw(dice.of(Dice.Numbered.PROGRAM_PARAMETER, parameter).bytes(Credential.HASH_SIZE))
                .toBytes();
        byte[] bytes = new CborWriter().bytes(applied).toBytes();
        return new PlutusScript(version, bytes, Signer.scriptHash(version, bytes));
    }

    private static byte[] code(Dice dice, int size) {
        byte[] library = dice.of(Dice.Numbered.SCRIPT_LIBRARY, 0).bytes(LIBRARY_SIZE);
        byte[] code = dice.bytes(size);
        for (int at = 64, length; at < size; at += length) {
            length = Math.min(size - at, 6 + dice.below(20));
            if (dice.chance(REPEATED_PIECES)) {
                System.arraycopy(code, dice.below(at - length), code, at, length);
            } else if (dice.chance(LIBRARY_PIECES)) {
                System.arraycopy(library, dice.below(LIBRARY_SIZE - length), code, at, length);
            }
        }
        return code;
    }
}
