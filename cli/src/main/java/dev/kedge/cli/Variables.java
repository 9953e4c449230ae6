package dev.kedge.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Gives each option the value of its KEDGE_… variable. A flag wins, over its own variable and over its rival's.
 *
 * <p>The values go in as flags. As picocli's defaults they would be read as templates, some of which mean "not set".
 */
final class Variables {
    private static final List<List<String>> RIVALS = List.of(
            List.of("--data-dir", "--db-url"),
            List.of("--network", "--node-config"),
            List.of("--relay", "--node-socket"));

    /** These have no variable, because a rollback must be spelt out each time. */
    private static final Set<String> FLAG_ONLY = Set.of("--to", "--blocks", "--force", "--help", "--version");

    private final Map<String, String> environment;
    private final List<String> args;

    Variables(Map<String, String> environment, List<String> args) {
        this.environment = environment;
        this.args = args;
    }

    /** The arguments, with a flag after the command's name for each variable that applies. */
    List<String> asArguments(CommandLine kedge) {
        List<String> all = new ArrayList<>(args);
        CommandLine command = args.isEmpty() ? null : kedge.getSubcommands().get(args.get(0));
        if (command != null) {
            for (OptionSpec option : command.getCommandSpec().options()) {
                valueOf(option).ifPresent(value -> all.add(1, option.longestName() + "=" + value));
            }
        }
        return all;
    }

    /** Says where a wrong value came from, if not from the command line. */
    String noteOn(@Nullable ArgSpec spec) {
        return spec instanceof OptionSpec option && valueOf(option).isPresent()
                ? " (from " + variable(option.longestName()) + ")"
                : "";
    }

    private Optional<String> valueOf(OptionSpec option) {
        String flag = option.longestName();
        List<String> deciding =
                RIVALS.stream().filter(pair -> pair.contains(flag)).findFirst().orElse(List.of(flag));
        // The variables name the index of a real network.
        boolean notForTheDemo =
                option.command().name().equals("demo") && RIVALS.get(0).contains(flag);
        if (FLAG_ONLY.contains(flag) || notForTheDemo || deciding.stream().anyMatch(this::isGiven)) {
            return Optional.empty();
        }
        return Optional.ofNullable(environment.get(variable(flag)))
                .map(String::strip)
                // A variable that a script failed to fill must not open the server.
                .filter(value -> !value.isEmpty() || flag.equals("--access"))
                // Kubernetes sets KEDGE_PORT to tcp://… in every pod beside a service named kedge.
                .filter(value -> !(flag.equals("--port") && value.startsWith("tcp://")))
                .map(value -> option.typeInfo().isBoolean() && value.matches("(?i)1|yes|0|no")
                        ? String.valueOf(value.matches("(?i)1|yes"))
                        : value);
    }

    private boolean isGiven(String flag) {
        return args.stream().anyMatch(arg -> arg.equals(flag) || arg.startsWith(flag + "="));
    }

    private static String variable(String flag) {
        return "KEDGE_" + flag.substring(2).replace('-', '_').toUpperCase(Locale.ROOT);
    }
}
