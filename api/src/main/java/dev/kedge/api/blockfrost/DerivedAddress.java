package dev.kedge.api.blockfrost;

import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.ExtendedPublicKey;
import dev.kedge.query.Problem;

/** An address of a wallet's account by CIP-1852. A payment key is joined with the account's first stake key. */
record DerivedAddress(String xpub, int role, int index, String address) {
    private static final int STAKING = 2;

    static DerivedAddress of(Call call) {
        String xpub = call.argument();
        ExtendedPublicKey account = Typed.hex(xpub, ExtendedPublicKey.SIZE)
                .flatMap(ExtendedPublicKey::of)
                .orElseThrow(() -> Problem.invalid(
                        "That is no xpub. Give an account's public key and its chain code, as 128 hex digits."));
        int role = (int) Subjects.number("role", call.arguments().get(1));
        int index = (int) Subjects.number("index", call.arguments().get(2));
        Credential key = account.child(role).child(index).credential();
        int network = call.snapshot().network().addressNetworkId();
        Address address = role == STAKING
                ? Address.reward(key, network)
                : Address.base(key, account.child(STAKING).child(0).credential(), network);
        return new DerivedAddress(xpub, role, index, address.toString());
    }
}
