package dev.kedge.api.blockfrost;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.items.ParametersJson;
import dev.kedge.api.items.Spellings;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.cardano.tx.Ratio;
import dev.kedge.cardano.tx.Withdrawal;
import dev.kedge.query.access.Scope;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A governance action in the ledger's own JSON, which db-sync stores. Credentials that the access rules hide are left out. */
record ActionJson(Scope scope) {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    /** The ledger writes a fraction as a decimal if that needs no more places than this. */
    private static final int MOST_PLACES = 19;

    private static final Pattern NUMBER = Pattern.compile("(\\d+)(?:/([1-9]\\d*))?");

    JsonNode of(GovernanceAction action) {
        ObjectNode json = NODES.objectNode();
        if (action instanceof GovernanceAction.ParameterChange change) {
            json.put("tag", "ParameterChange")
                    .putArray("contents")
                    .add(previous(action))
                    .add(parameters(change))
                    .add(Spellings.hex(change.guardrails()));
        } else if (action instanceof GovernanceAction.HardFork fork) {
            json.put("tag", "HardForkInitiation")
                    .putArray("contents")
                    .add(previous(action))
                    .addObject()
                    .put("major", fork.major())
                    .put("minor", fork.minor());
        } else if (action instanceof GovernanceAction.TreasuryWithdrawals paid) {
            json.put("tag", "TreasuryWithdrawals")
                    .putArray("contents")
                    .add(NODES.arrayNode()
                            .addAll(grants(paid).stream().map(ActionJson::grant).toList()))
                    .add(Spellings.hex(paid.guardrails()));
        } else if (action instanceof GovernanceAction.NoConfidence) {
            json.put("tag", "NoConfidence").set("contents", previous(action));
        } else if (action instanceof GovernanceAction.UpdateCommittee update) {
            addChanges(json.put("tag", "UpdateCommittee").putArray("contents").add(previous(action)), update);
        } else if (action instanceof GovernanceAction.NewConstitution replaced) {
            json.put("tag", "NewConstitution")
                    .putArray("contents")
                    .add(previous(action))
                    .add(constitution(replaced));
        } else {
            json.put("tag", "InfoAction");
        }
        return json;
    }

    /** In the ledger's order of accounts. */
    List<Withdrawal> grants(GovernanceAction.TreasuryWithdrawals paid) {
        return paid.grants().stream()
                .filter(grant -> !scope.conceals(grant.account()))
                .sorted(Comparator.comparing(ActionJson::grantee, Credential.LEDGER_ORDER))
                .toList();
    }

    /** The names are those of v1, which differs in writing lovelace and fractions as text. */
    static JsonNode parameters(GovernanceAction.ParameterChange change) {
        return withNumbers(ParametersJson.of(change.parameters()));
    }

    private static JsonNode withNumbers(JsonNode json) {
        if (json.isObject()) {
            ObjectNode converted = NODES.objectNode();
            json.forEachEntry((name, value) -> converted.set(name, withNumbers(value)));
            return converted;
        }
        Matcher text = NUMBER.matcher(json.asText());
        if (!json.isTextual() || !text.matches()) {
            return json;
        }
        BigInteger first = new BigInteger(text.group(1));
        return text.group(2) == null
                ? NODES.numberNode(first)
                : fraction(new Ratio(first, new BigInteger(text.group(2))));
    }

    private void addChanges(ArrayNode contents, GovernanceAction.UpdateCommittee update) {
        contents.addArray()
                .addAll(shown(update.removed()).map(ActionJson::credential).toList());
        ObjectNode terms = contents.addObject();
        shown(update.added().keySet())
                .forEach(member -> terms.put(
                        kind(member) + "-" + member.hashHex(), update.added().get(member)));
        contents.add(fraction(update.threshold()));
    }

    private Stream<Credential> shown(Collection<Credential> members) {
        return members.stream().filter(member -> !scope.conceals(member)).sorted(Credential.LEDGER_ORDER);
    }

    private static JsonNode previous(GovernanceAction action) {
        ActionId id = action.previous();
        return id == null
                ? NODES.nullNode()
                : NODES.objectNode().put("txId", id.tx().hex()).put("govActionIx", id.index());
    }

    private static JsonNode grant(Withdrawal grant) {
        ObjectNode account =
                NODES.objectNode().put("network", grant.account().networkId() == 1 ? "Mainnet" : "Testnet");
        account.set("credential", credential(grantee(grant)));
        return NODES.arrayNode().add(account).add(grant.lovelace());
    }

    private static JsonNode constitution(GovernanceAction.NewConstitution replaced) {
        ObjectNode json = NODES.objectNode();
        json.putObject("anchor")
                .put("url", replaced.constitution().url())
                .put("dataHash", replaced.constitution().hash().hex());
        Span script = replaced.guardrails();
        return script == null ? json : json.put("script", script.hex());
    }

    private static Credential grantee(Withdrawal grant) {
        return requireNonNull(grant.account().stake());
    }

    private static JsonNode credential(Credential credential) {
        return NODES.objectNode().put(kind(credential), credential.hashHex());
    }

    private static String kind(Credential credential) {
        return credential.isScript() ? "scriptHash" : "keyHash";
    }

    private static JsonNode fraction(Ratio written) {
        Ratio ratio = written.inLowestTerms();
        return BigInteger.TEN.pow(MOST_PLACES).mod(ratio.denominator()).signum() == 0
                ? NODES.numberNode(new BigDecimal(ratio.numerator()).divide(new BigDecimal(ratio.denominator())))
                : NODES.objectNode().put("numerator", ratio.numerator()).put("denominator", ratio.denominator());
    }
}
