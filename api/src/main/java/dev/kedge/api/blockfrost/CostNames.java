package dev.kedge.api.blockfrost;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Names the costs of a cost model. SDKs take the named costs in the order written, or sorted by name, and a wrong order spoils a
 * transaction's script data hash. Plutus's names sort in the ledger's order only in the first models of V1 and V2, since later costs
 * were added at the end. Any other model's costs are named by their places, in four digits, which JavaScript does not reorder.
 */
final class CostNames {
    private static final List<String> CONSTANT = List.of("");
    private static final List<String> LINEAR = List.of("-intercept", "-slope");

    private static final List<String> OF_V1 = sorted(Stream.of(
            Stream.of("Apply", "Builtin", "Const", "Delay", "Force", "Lam", "Startup", "Var")
                    .flatMap(step -> Stream.of("CPU", "Memory").map(budget -> "cek" + step + "Cost-exBudget" + budget)),
            builtins(CONSTANT, CONSTANT, """
                    ifThenElse chooseUnit trace fstPair sndPair indexByteString lengthOfByteString
                    chooseList mkCons headList tailList nullList mkPairData mkNilData mkNilPairData
                    chooseData constrData mapData listData iData bData unConstrData unMapData unListData unIData unBData"""),
            builtins(LINEAR, CONSTANT, """
                    equalsInteger lessThanInteger lessThanEqualsInteger lessThanByteString lessThanEqualsByteString equalsData
                    sha2_256 sha3_256 blake2b_256 verifyEd25519Signature"""),
            builtins(LINEAR, LINEAR, """
                    addInteger subtractInteger multiplyInteger appendByteString consByteString sliceByteString
                    appendString encodeUtf8 decodeUtf8"""),
            builtins(List.of("-constant", "-intercept", "-slope"), CONSTANT, "equalsByteString equalsString"),
            builtins(
                    List.of("-constant", "-model-arguments-intercept", "-model-arguments-slope"),
                    List.of("-intercept", "-minimum", "-slope"),
                    "divideInteger quotientInteger remainderInteger modInteger")));

    private static final List<String> OF_V2 = sorted(Stream.of(
            OF_V1.stream(),
            builtins(LINEAR, LINEAR, "serialiseData"),
            builtins(CONSTANT, CONSTANT, "verifyEcdsaSecp256k1Signature"),
            builtins(LINEAR, CONSTANT, "verifySchnorrSecp256k1Signature")));

    private static final Map<String, List<String>> BY_LANGUAGE = Map.of("PlutusV1", OF_V1, "PlutusV2", OF_V2);

    private CostNames() {}

    static List<String> of(String language, int costs) {
        List<String> names = BY_LANGUAGE.getOrDefault(language, List.of());
        return names.size() == costs
                ? names
                : IntStream.range(0, costs)
                        .mapToObj(place -> String.format(Locale.ROOT, "%04d", place))
                        .toList();
    }

    private static Stream<String> builtins(List<String> cpu, List<String> memory, String names) {
        return Pattern.compile("\\s+")
                .splitAsStream(names)
                .flatMap(name -> Stream.concat(
                        cpu.stream().map(term -> name + "-cpu-arguments" + term),
                        memory.stream().map(term -> name + "-memory-arguments" + term)));
    }

    private static List<String> sorted(Stream<Stream<String>> groups) {
        return groups.flatMap(names -> names).sorted().toList();
    }
}
