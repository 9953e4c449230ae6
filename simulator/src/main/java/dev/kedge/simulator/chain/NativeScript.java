package dev.kedge.simulator.chain;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;
import java.util.List;

/** @param signers enough of its keys to satisfy it */
record NativeScript(byte[] cbor, Credential credential, List<Key> signers) implements Signer {

    /** Makes a script that needs one key, or all, any or two of three keys. */
    static NativeScript random(Dice dice) {
        int kind = dice.below(4);
        List<Key> keys = List.of(Key.random(dice), Key.random(dice), Key.random(dice));
        CborWriter out = new CborWriter();
        switch (kind) {
            case 0 -> keys = keys.subList(0, 1);
            case 3 -> out.array(3).number(kind).number(2).array(keys.size());
            default -> out.array(2).number(kind).array(keys.size());
        }
        keys.forEach(key -> out.raw(key.credential().cbor()));
        int needed = kind == 1 ? keys.size() : kind == 3 ? 2 : 1;
        return new NativeScript(out.toBytes(), Signer.scriptHash(0, out.toBytes()), keys.subList(0, needed));
    }

    @Override
    public void sign(Witnesses witnesses) {
        if (witnesses.lacks(credential)) {
            witnesses.add(Witnesses.NATIVE_SCRIPTS, cbor);
            signers.forEach(key -> key.sign(witnesses));
        }
    }
}
