package dev.kedge.simulator.chain;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;

/** An address, with who can spend from it. */
record Holder(Address address, Signer signer) {

    static Holder base(Signer payment, Credential stake) {
        return new Holder(Address.base(payment.credential(), stake, 0), payment);
    }

    static Holder enterprise(Signer payment) {
        return new Holder(Address.enterprise(payment.credential(), 0), payment);
    }

    static Holder byron(ByronKey key) {
        return new Holder(key.address(), key);
    }

    static Address rewardAddress(Credential stake) {
        return Address.reward(stake, 0);
    }
}
