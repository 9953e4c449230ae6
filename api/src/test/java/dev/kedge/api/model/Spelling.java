package dev.kedge.api.model;

import com.bloxbean.cardano.client.crypto.Bech32;
import dev.kedge.api.model.ModelVote.Action;
import dev.kedge.api.model.ModelVote.Voter;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a question as parameters, differently each time: a cursor must hold for every spelling. */
record Spelling(Dice dice) {

    /** Each value is a string, a number, a flag or a list of those. */
    Map<String, Object> of(Question question) {
        Map<String, Object> parameters = new LinkedHashMap<>();
        for (String name : dice.<String>shuffled(question.filters().keySet())) {
            List<Object> values = switch (name) {
                case "scriptHash" -> hashes("script", question.values(name));
                case "pool", "producer" -> hashes("pool", question.values(name));
                case "drep" ->
                    dice.shuffled(question.values(name)).stream()
                            .<Object>map(drep -> asDrep((Credential) drep))
                            .toList();
                case "address" ->
                    question.goesBySpelling() ? withTheirParts(question.values(name)) : values(question.values(name));
                default -> values(question.values(name));
            };
            parameters.put(name, name.equals("relation") ? words(values) : values.size() == 1 ? values.get(0) : values);
        }
        parameters.put("sort", words(question.sort()));
        parameters.put("include", words(dice.shuffled(question.include())));
        Bounds bounds = question.bounds();
        parameters.put("fromSlot", bounds.fromSlot());
        parameters.put("toSlot", bounds.toSlot());
        parameters.put("fromTime", time(bounds.fromTime(), LocalTime.MIN));
        parameters.put("toTime", time(bounds.toTime(), LocalTime.MAX));
        if (bounds.after() != null) {
            String tx = bounds.afterTx() == null
                    ? ""
                    : ":" + bounds.afterTx().declared.hash();
            parameters.put("after", bounds.after().hash + tx);
        }
        parameters.put("confirmations", question.confirmations() == 0 ? null : question.confirmations());
        parameters.values().removeIf(Objects::isNull);
        return parameters;
    }

    private List<Object> values(Set<Object> values) {
        List<Object> spelled = new ArrayList<>();
        Set<Object> done = new HashSet<>();
        for (Object value : dice.shuffled(values)) {
            if (done.contains(value)) {
                continue;
            }
            if (value instanceof Credential credential && values.containsAll(twins(credential)) && dice.chance(0.7)) {
                done.addAll(twins(credential));
                spelled.add(hex(Items.hex(credential.hash())));
            } else if (value instanceof Voter voter
                    && values.containsAll(Voter.inEveryRole(voter.credential()))
                    && dice.chance(0.7)) {
                done.addAll(Voter.inEveryRole(voter.credential()));
                spelled.add(hex(Items.cbor(voter.credential())));
            } else {
                spelled.add(value(value));
            }
        }
        return spelled;
    }

    private List<Object> withTheirParts(Set<Object> keys) {
        return dice.shuffled(keys).stream()
                .flatMap(key -> key instanceof Credential credential
                        ? Question.spelledParts(credential).stream().<Object>map(part -> asPart(credential, part))
                        : Stream.of(value(key)))
                .toList();
    }

    private String asPart(Credential credential, String part) {
        boolean script = credential.isScript();
        String hash = Items.hex(credential.hash());
        if (part.equals("payment")) {
            return bech32(script ? "script" : dice.oneOf("addr_vkh", "addr_shared_vkh"), hash);
        }
        String reward = (script ? "f0" : "e0") + hash;
        return dice.oneOf(
                hex(reward), script || dice.chance(0.5) ? bech32("stake_test", reward) : bech32("stake_vkh", hash));
    }

    private String asDrep(Credential drep) {
        String hash = Items.hex(drep.hash());
        return dice.oneOf(
                bech32(Ids.drep(drep)), hex(Items.cbor(drep)), bech32(drep.isScript() ? "drep_script" : "drep", hash));
    }

    private List<Object> hashes(String prefix, Set<Object> credentials) {
        return dice.shuffled(credentials).stream()
                .map(credential -> Items.hex(((Credential) credential).hash()))
                .<Object>map(hash -> dice.oneOf(hex(hash), bech32(prefix, hash)))
                .toList();
    }

    private static List<Credential> twins(Credential credential) {
        return List.of(Credential.key(credential.hash()), Credential.script(credential.hash()));
    }

    private Object value(Object value) {
        if (value instanceof Address address) {
            return dice.oneOf(hex(address.hex()), address.isByron() ? address.toString() : bech32(address.toString()));
        } else if (value instanceof Credential credential) {
            return credential(credential);
        } else if (value instanceof Voter voter) {
            return bech32(voter.bech32());
        } else if (value instanceof Action action) {
            return dice.oneOf(action.toString(), bech32(action.bech32()));
        } else if (value instanceof AssetId asset) {
            return dice.oneOf(
                    hex(asset.hex()),
                    asset.policy().hex() + "." + Items.hex(asset.name()),
                    bech32(Items.fingerprint(asset)));
        }
        return value instanceof Bytes bytes ? hex(bytes.hex()) : value;
    }

    private String credential(Credential credential) {
        boolean script = credential.isScript();
        String hash = Items.hex(credential.hash());
        String reward = (script ? "f0" : "e0") + hash;
        return dice.oneOf(
                hex(Items.cbor(credential)),
                hex(reward),
                bech32("stake_test", reward),
                bech32(script ? "script" : dice.oneOf("addr_vkh", "stake_vkh", "pool"), hash),
                bech32("drep", (script ? "23" : "22") + hash));
    }

    private String hex(String hex) {
        return dice.oneOf(hex, hex, hex.toUpperCase(Locale.ROOT), "0x" + hex, " " + hex + " ");
    }

    private String bech32(String prefix, String hex) {
        return bech32(Bech32.encode(HexFormat.of().parseHex(hex), prefix));
    }

    private String bech32(String text) {
        return dice.oneOf(text, text, text.toUpperCase(Locale.ROOT), " " + text);
    }

    private Object words(List<?> words) {
        if (words.isEmpty()) {
            return null;
        }
        return dice.chance(0.5) ? words : words.stream().map(Object::toString).collect(Collectors.joining(","));
    }

    /** @param ofDate the time of day that a date alone stands for, at this end */
    private Object time(Instant time, LocalTime ofDate) {
        if (time == null) {
            return null;
        } else if (time.atOffset(ZoneOffset.UTC).toLocalTime().equals(ofDate) && dice.chance(0.7)) {
            return time.atOffset(ZoneOffset.UTC).toLocalDate().toString();
        } else if (time.getNano() == 0 && dice.chance(0.4)) {
            return time.getEpochSecond();
        }
        return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time.atOffset(ZoneOffset.ofHours(dice.between(-1, 1))));
    }
}
