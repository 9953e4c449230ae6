package dev.kedge.api.blockfrost;

import java.util.List;
import java.util.regex.Pattern;

/** The routes of Blockfrost's that Kedge does not serve, each with the reason. */
final class Unserved {
    private record Kind(boolean posted, Pattern paths, String why) {
        static Kind get(String paths, String why) {
            return new Kind(false, Pattern.compile(paths.replace("*", "[^/]+")), why);
        }

        static Kind post(String paths, String why) {
            return new Kind(true, get(paths, why).paths, why);
        }
    }

    private static final String NODE =
            "it does not ask its node for the network's supply and stake, or for its mempool.";
    private static final String HISTORY = "it needs past rewards or stake, which no transaction tells.";
    private static final String OFF_CHAIN = "it is a service of Blockfrost's own, and not the chain's data.";
    private static final List<Kind> KINDS = List.of(
            Kind.get("network|mempool(/*|/addresses/*)?", NODE),
            Kind.get("accounts/*/(rewards|history)|epochs/*/stakes(/*)?", HISTORY),
            Kind.get(
                    "epochs/*/blocks/*|pools(/*(/(history|metadata|relays|delegators|blocks|updates|votes))?)?",
                    "it keeps no register of pools. /v1/certificates has each pool's certificates, and /v1/blocks each block's producer."),
            Kind.get(
                    "governance/(committee|dreps|proposals)(/*){0,3}",
                    "it does not follow the state of governance. /v1/votes and /v1/certificates have what was cast and registered, and /v1/transactions/{hash} the proposals."),
            Kind.get(
                    "utils/addresses/xpub/*/*/*",
                    "it derives no addresses. Do that in your SDK, so that your key stays with you."),
            Kind.get("metrics(/endpoints)?|nutlink(/*){1,3}|ipfs(/*){1,3}", OFF_CHAIN),
            Kind.post("ipfs(/*){1,3}", OFF_CHAIN));

    private Unserved() {}

    /** Returns unless the path, which has no leading slash, is of one of them. */
    static void refuse(boolean posted, String path) {
        for (Kind kind : KINDS) {
            if (kind.posted == posted && kind.paths.matcher(path).matches()) {
                throw Refusal.cannotKnow("Kedge does not serve this route of Blockfrost's: " + kind.why);
            }
        }
    }
}
