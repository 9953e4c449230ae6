package dev.kedge.cli;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Gives each option the value of its KEDGE_… variable. A flag wins, over its own variable and over its rival's. */
record Variables(Map<String, String> environment, List<String> args) implements IDefaultValueProvider {
    private static final List<List<String>> RIVALS = List.of(
            List.of("--data-dir", "--db-url"),
            List.of("--network", "--node-config"),
            List.of("--relay", "--node-socket"));
    /** What to undo must be said each time. */
    private static final Set<String> FLAG_ONLY = Set.of("--to", "--blocks", "--force", "--help", "--version");

    @Override
    public @Nullable String defaultValue(ArgSpec spec) {
        if (!(spec instanceof OptionSpec option) || FLAG_ONLY.contains(option.longestName())) {
            return null;
        }
        String flag = option.longestName();
        // The variables name the index of a real network.
        if (option.command().name().equals("demo") && RIVALS.get(0).contains(flag)) {
            return null;
        }
        List<String> deciding =
                RIVALS.stream().filter(pair -> pair.contains(flag)).findFirst().orElse(List.of(flag));
        String value = environment.getOrDefault(variable(flag), "").strip();
        // A variable that a script failed to fill must not open the server.
        boolean unset = flag.equals("--access") ? !environment.containsKey(variable(flag)) : value.isEmpty();
        if (unset || deciding.stream().anyMatch(this::isGiven)) {
            return null;
        }
        if (option.typeInfo().isBoolean() && value.matches("(?i)1|yes|0|no")) {
            return String.valueOf(value.matches("(?i)1|yes"));
        }
        // Kubernetes sets KEDGE_PORT to tcp://… in every pod beside a service named kedge.
        return flag.equals("--port") && value.startsWith("tcp://") ? null : value;
    }

    /** Says where a wrong value came from, if not from the command line. */
    String noteOn(@Nullable ArgSpec spec) {
        return spec instanceof OptionSpec option && defaultValue(option) != null
                ? " (from " + variable(option.longestName()) + ")"
                : "";
    }

    private boolean isGiven(String flag) {
        return args.stream().anyMatch(arg -> arg.equals(flag) || arg.startsWith(flag + "="));
    }

    private static String variable(String flag) {
        return "KEDGE_" + flag.substring(2).replace('-', '_').toUpperCase(Locale.ROOT);
    }
}
