package dev.kedge.api.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.tx.Certificate;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Certificates as the contract gives them, read field by field as the ledger's CDDL lays them out. */
final class CertificateItems {
    private record Kind(String type, String fields) {}

    private static final Map<Integer, Kind> KINDS = Map.ofEntries(
            kind(0, "stake_registration", "stakeAddress"),
            kind(1, "stake_deregistration", "stakeAddress"),
            kind(2, "stake_delegation", "stakeAddress pool"),
            kind(3, "pool_registration", "pool vrfKeyHash pledge cost margin rewardAddress owners relays metadata"),
            kind(4, "pool_retirement", "pool epoch"),
            kind(7, "stake_registration", "stakeAddress deposit"),
            kind(8, "stake_deregistration", "stakeAddress refund"),
            kind(9, "vote_delegation", "stakeAddress drep"),
            kind(10, "stake_vote_delegation", "stakeAddress pool drep"),
            kind(11, "stake_registration_delegation", "stakeAddress pool deposit"),
            kind(12, "vote_registration_delegation", "stakeAddress drep deposit"),
            kind(13, "stake_vote_registration_delegation", "stakeAddress pool drep deposit"),
            kind(14, "committee_hot_authorization", "committeeCold committeeHot"),
            kind(15, "committee_resignation", "committeeCold anchor"),
            kind(16, "drep_registration", "drep deposit anchor"),
            kind(17, "drep_retirement", "drep refund"),
            kind(18, "drep_update", "drep anchor"));

    private CertificateItems() {}

    static String type(Certificate certificate) {
        return KINDS.get(certificate.kind()).type();
    }

    static ObjectNode item(ModelTx tx, int index) {
        Certificate certificate = tx.certificates().get(index);
        ObjectNode item = Items.place(tx)
                .put("index", index)
                .put("type", type(certificate))
                .put("kind", certificate.kind())
                .put("cbor", certificate.cbor().hex());
        ObjectNode byRole = item.putObject("credentials");
        certificate
                .mentions()
                .forEach(mention -> byRole.withArrayProperty(
                                mention.relation().name().toLowerCase(Locale.ROOT))
                        .add(Items.cbor(mention.credential())));
        return withFields(item, certificate);
    }

    /** Those of a pool's registration. */
    static ObjectNode terms(Certificate registration) {
        return withFields(JsonNodeFactory.instance.objectNode(), registration).without("pool");
    }

    private static ObjectNode withFields(ObjectNode item, Certificate certificate) {
        CborReader.Items fields = certificate.cbor().reader().array().skip(1);
        for (String field : KINDS.get(certificate.kind()).fields().split(" ", -1)) {
            put(item, field, fields.item());
        }
        return item;
    }

    private static void put(ObjectNode item, String field, CborReader in) {
        switch (field) {
            case "stakeAddress" -> item.put(field, Ids.stakeAddress(credential(in)));
            case "pool" -> item.put(field, Ids.pool(in.bytes()));
            case "drep" -> item.put(field, drep(in));
            case "committeeCold" -> item.put(field, Ids.committeeCold(credential(in)));
            case "committeeHot" -> item.put(field, Ids.committeeHot(credential(in)));
            case "deposit", "refund", "pledge", "cost" ->
                item.put(field, in.unsigned().toString());
            case "epoch" -> item.put(field, in.smallNumber());
            case "vrfKeyHash" -> item.put(field, Items.hex(in.bytes()));
            case "margin" -> {
                in.tag();
                List<Long> ratio = in.list(CborReader::number);
                item.put(field, ratio.get(0) + "/" + ratio.get(1));
            }
            case "rewardAddress" -> item.put(field, new Address(in.bytes()).toString());
            case "owners" ->
                in.list(owner -> Ids.stakeAddress(Credential.key(owner.bytes())))
                        .forEach(item.putArray(field)::add);
            case "relays" -> relays(item.putArray(field), in);
            case "metadata" -> item.set(field, Items.anchor(in));
            default -> {
                JsonNode anchor = Items.anchor(in);
                if (!anchor.isNull()) {
                    item.set(field, anchor);
                }
            }
        }
    }

    /** A simulated pool gives a port and a host's name. */
    private static void relays(ArrayNode relays, CborReader in) {
        for (CborReader.Items each = in.array(); each.next(); ) {
            CborReader.Items fields = in.array().skip(1);
            relays.addObject()
                    .put("port", fields.item().smallNumber())
                    .putNull("ipv4")
                    .putNull("ipv6")
                    .putNull("dnsSrv")
                    .put("dns", new String(fields.item().textBytes(), UTF_8));
        }
    }

    private static String drep(CborReader in) {
        CborReader.Items fields = in.array();
        return switch (fields.item().smallNumber()) {
            case 0 -> Ids.drep(Credential.key(fields.item().bytes()));
            case 1 -> Ids.drep(Credential.script(fields.item().bytes()));
            case 2 -> "abstain";
            default -> "no_confidence";
        };
    }

    private static Credential credential(CborReader in) {
        CborReader.Items fields = in.array();
        return fields.item().smallNumber() == 0
                ? Credential.key(fields.item().bytes())
                : Credential.script(fields.item().bytes());
    }

    private static Map.Entry<Integer, Kind> kind(int number, String type, String fields) {
        return Map.entry(number, new Kind(type, fields));
    }
}
