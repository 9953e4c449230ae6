package dev.kedge.simulator.chain;

import dev.kedge.cardano.asset.PolicyId;
import java.util.Locale;

/** @param name what its assets are called, before their number */
record Policy(NativeScript script, PolicyId id, String name, boolean fungible) {

    static Policy random(Dice dice, boolean fungible) {
        NativeScript script = NativeScript.random(dice);
        String name = fungible ? Words.noun(dice).toUpperCase(Locale.ROOT) : Words.adjective(dice) + Words.noun(dice);
        return new Policy(script, new PolicyId(script.credential().hash()), name, fungible);
    }
}
