package dev.kedge.api.v1;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.Owner;
import dev.kedge.query.Problem;
import dev.kedge.query.list.Meaning;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Owners.Part;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides in which part of an address each credential under {@code address} counts. Anyone can put another's payment key hash
 * into the stake part of their own address, so an answer about money never matches both parts unless it is asked to.
 */
final class AddressParts {
    private static final String ANY = "any";

    static final Param<String> PART = Param.choice(
            "part",
            "With `address`: the part of an address in which each credential must be, whatever its spelling. By default,"
                    + " outputs, balances and `change` go by the spelling: addr_vkh1…, addr_vk1… and script1… mean payment, and a"
                    + " stake address, stake_vkh1… and stake_vk1… mean stake. Any other credential needs it there. A history lists"
                    + " the transactions of any part by default.",
            List.of("payment", "stake", ANY));

    /** One value of {@code address}, with the part that its spelling names, if any. */
    private record Spelled(
            String text,
            List<Credential> credentials,
            @Nullable Part part) {
        /** Takes a text that {@link Filters#ADDRESSES} has accepted. */
        static Spelled of(String text) {
            Owner owner = Owner.parse(text).orElseThrow();
            Address address = owner.spelledAs();
            String prefix = Typed.bech32(text).map(Typed.Prefixed::prefix).orElse("");
            Part part = null;
            if (address != null ? address.isReward() : prefix.startsWith("stake_")) {
                part = Part.STAKE;
            } else if (prefix.startsWith("addr_") || prefix.equals("script")) {
                part = Part.PAYMENT;
            }
            return new Spelled(text.strip(), owner.credentials(), part);
        }

        boolean needsPart() {
            return part == null && !credentials.isEmpty();
        }
    }

    private static final Param<Spelled> SPELLINGS =
            new Param<>(Filters.ADDRESSES.name(), "", Map.of(), true, (text, chain) -> List.of(Spelled.of(text)));

    private AddressParts() {}

    /** Whose outputs a request is about; null without {@code address}. */
    static @Nullable Owners ofOutputs(Query query) {
        return query.has(PART) || !namesACredential(query) ? ofHistory(query) : bySpelling(query);
    }

    /** Whose transactions a request is about, which no spelling narrows; null without {@code address}. */
    static @Nullable Owners ofHistory(Query query) {
        if (!query.has(Filters.ADDRESSES)) {
            Filters.requireAddress(query.has(PART), "`part`");
            return null;
        }
        return new Owners(Set.copyOf(query.all(Filters.ADDRESSES)), givenPart(query));
    }

    /** Whether {@code part} leaves out some of a history's transactions. */
    static boolean narrowsHistory(Query query) {
        return givenPart(query) != Part.EITHER;
    }

    /** A cursor of a list of outputs is bound to the parts that count, whether {@code part} or the spellings named them. */
    static List<Meaning> meaningsOfOutputs(Meaning asGiven) {
        Query query = asGiven.query();
        if (query.has(PART) || !namesACredential(query)) {
            return orAsAnEarlierWalk(asGiven);
        }
        if (lacksAPart(query)) {
            // A new walk is refused later, when its list is opened, because a cursor from 0.2.0 needs no part.
            return orAsAnEarlierWalk(asGiven.boundTo(PART, "missing").asAmbiguous());
        }
        return orAsAnEarlierWalk(asGiven.boundTo(PART, normalForm(bySpelling(query))));
    }

    /** A history has the same rows with {@code part=any} as with none. Its cursors do not depend on {@code include=change}. */
    static List<Meaning> meaningsOfHistory(Meaning asGiven) {
        Query query = asGiven.query();
        Meaning meaning = namesACredential(query) && !narrowsHistory(query) ? asGiven.boundTo(PART, ANY) : asGiven;
        return orAsAnEarlierWalk(lacksAPart(query) ? meaning.asAmbiguous() : meaning);
    }

    /**
     * Up to version 0.2.0, a request without {@code part} matched either part. A cursor that is bound to a credential but to no
     * part is from such a walk. The walk keeps that meaning, since its caller holds rows that were chosen by it.
     */
    private static List<Meaning> orAsAnEarlierWalk(Meaning ofANewWalk) {
        Query query = ofANewWalk.query();
        return query.has(Filters.ADDRESSES) && !narrowsHistory(query)
                ? List.of(ofANewWalk, ofANewWalk.implying(PART, ANY))
                : List.of(ofANewWalk);
    }

    private static Part givenPart(Query query) {
        return switch (query.get(PART).orElse(ANY)) {
            case "payment" -> Part.PAYMENT;
            case "stake" -> Part.STAKE;
            default -> Part.EITHER;
        };
    }

    private static boolean lacksAPart(Query query) {
        return !query.has(PART) && query.all(SPELLINGS).stream().anyMatch(Spelled::needsPart);
    }

    private static boolean namesACredential(Query query) {
        return query.all(Filters.ADDRESSES).stream().anyMatch(Credential.class::isInstance);
    }

    private static Owners bySpelling(Query query) {
        Map<Bytes, Part> parts = new HashMap<>();
        for (Spelled spelled : query.all(SPELLINGS)) {
            Part part = spelled.part();
            if (spelled.needsPart()) {
                throw Problem.invalid(
                        "`address` " + Problem.quote(spelled.text())
                                + " does not say which part of an address it is. Add `part=payment` for what it can spend, `part=stake` for"
                                + " what it stakes, or `part=any` for both; or write it as addr_vkh1…, script1… or a stake address.");
            } else if (part != null) {
                spelled.credentials().forEach(credential -> parts.merge(credential, part, Part::or));
            }
        }
        query.all(Filters.ADDRESSES).forEach(key -> parts.putIfAbsent(key, Part.EITHER));
        return new Owners(parts);
    }

    /** Gives one word, as {@code part} would, if all credentials count in the same part. Otherwise it lists each one's part. */
    private static String normalForm(Owners owners) {
        List<String> words = owners.credentials().stream()
                .sorted()
                .map(credential -> switch (owners.partOf(credential)) {
                    case PAYMENT -> "payment";
                    case STAKE -> "stake";
                    case EITHER -> ANY;
                })
                .toList();
        return Set.copyOf(words).size() == 1 ? words.get(0) : String.join(",", words);
    }
}
