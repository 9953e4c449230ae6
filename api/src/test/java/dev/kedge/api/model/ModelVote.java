package dev.kedge.api.model;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.tx.Vote;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** One vote, read from its CBOR. */
record ModelVote(Voter voter, Action action, Vote declared) {
    private static final List<String> ROLES_BY_KIND = List.of("committee", "committee", "drep", "drep", "pool");
    private static final List<String> CHOICES = List.of("no", "yes", "abstain");

    record Voter(String role, Credential credential) {
        /** No pool is a script. */
        static List<Voter> inEveryRole(Credential credential) {
            return Stream.of("committee", "drep", "pool")
                    .filter(role -> !(role.equals("pool") && credential.isScript()))
                    .map(role -> new Voter(role, credential))
                    .toList();
        }

        String bech32() {
            return switch (role) {
                case "committee" -> Ids.committeeHot(credential);
                case "drep" -> Ids.drep(credential);
                default -> Ids.pool(credential.hash());
            };
        }
    }

    record Action(String tx, int index) {
        String bech32() {
            return Bech32.encode(HexFormat.of().parseHex(tx + "%02x".formatted(index)), "gov_action");
        }

        @Override
        public String toString() {
            return tx + "#" + index;
        }
    }

    static ModelVote of(Vote vote) {
        CborReader.Items action = vote.action().reader().array();
        return new ModelVote(
                new Voter(ROLES_BY_KIND.get(vote.voterKind()), vote.voter()),
                new Action(Items.hex(action.item().bytes()), action.item().smallNumber()),
                vote);
    }

    ObjectNode item(ModelTx tx) {
        CborReader.Items procedure = declared.procedure().reader().array();
        return Items.place(tx)
                .put("voter", voter.bech32())
                .put("role", voter.role())
                .put("credential", Items.cbor(voter.credential()))
                .put("action", action.toString())
                .put("actionId", action.bech32())
                .put("choice", CHOICES.get(procedure.item().smallNumber()))
                .set("anchor", Items.anchor(procedure.item()));
    }
}
