package dev.kedge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.Misspelling;
import java.io.PrintWriter;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line. Exit status: 0 done, 1 failed, 2 wrong usage. */
@Command(
        name = "kedge",
        description = "A Cardano indexer whose paging stays exact while the chain grows and rolls back.",
        versionProvider = Kedge.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        usageHelpWidth = 100)
public final class Kedge {
    private static final Pattern PASSWORD = Pattern.compile("(?i)(://[^:/@\\s]*:)\\S*(@)|(password=)[^&\\s']*");

    // These replace picocli's own help options, whose names are templates, and templates are turned off.
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            order = 100,
            description = "Show this help and exit.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            scope = ScopeType.INHERIT,
            order = 101,
            description = "Print the version and exit.")
    boolean version;

    private Kedge() {}

    public static void main(String[] args) {
        Shutdown shutdown = Shutdown.onSignal();
        int status = 1;
        try {
            status = run(
                    List.of(args),
                    System.getenv(),
                    new PrintWriter(System.out, true, UTF_8),
                    new PrintWriter(System.err, true, UTF_8),
                    shutdown);
        } catch (Error e) {
            LoggerFactory.getLogger(Kedge.class)
                    .error(
                            e instanceof OutOfMemoryError
                                    ? "Out of memory. Give Java more, as with JAVA_OPTS=-Xmx1g; what was committed is kept."
                                    : "Kedge failed",
                            e);
        } finally {
            shutdown.exit(status);
        }
    }

    static int run(
            List<String> args, Map<String, String> environment, PrintWriter out, PrintWriter err, Shutdown shutdown) {
        Variables variables = new Variables(environment, args);
        CommandLine line = new CommandLine(new Kedge())
                .addSubcommand(new DemoCommand(shutdown))
                .addSubcommand(new RunCommand(shutdown))
                .addSubcommand(new ImportCommand(shutdown))
                .addSubcommand(new ServeCommand(shutdown))
                .addSubcommand(new RollbackCommand(shutdown))
                .addSubcommand(new UpgradeCommand(shutdown))
                .addSubcommand(new KeyCommand())
                .addSubcommand(new StatusCommand())
                .addSubcommand(new VerifyCommand())
                .addSubcommand(new CompletionCommand());
        return line.setOut(out)
                .setErr(err)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setInterpolateVariables(false)
                .registerConverter(Path.class, TypedPaths.of(environment))
                .setParameterExceptionHandler((wrong, given) -> wrongUsage(wrong, variables))
                .setExecutionExceptionHandler((failure, command, parsed) -> failure instanceof WrongUsage
                        ? wrongUsage(new ParameterException(command, failure.getMessage()), variables)
                        : failed(failure, err, shutdown))
                .execute(variables.asArguments(line).toArray(String[]::new));
    }

    private static int wrongUsage(ParameterException wrong, Variables variables) {
        CommandLine command = wrong.getCommandLine();
        PrintWriter err = command.getErr();
        err.println(
                "kedge: " + PASSWORD.matcher(String.valueOf(wrong.getMessage())).replaceAll("$1$3***$2")
                        + variables.noteOn(wrong.getArgSpec()));
        if (wrong instanceof UnmatchedArgumentException unknown) {
            meant(unknown).ifPresent(word -> err.println("Did you mean `" + word + "`?"));
        }
        if (command.getParent() == null) {
            command.usage(err);
        } else {
            err.println("See `kedge " + command.getCommandName() + " --help`.");
        }
        return CommandLine.ExitCode.USAGE;
    }

    private static Optional<String> meant(UnmatchedArgumentException unknown) {
        CommandSpec command = unknown.getCommandLine().getCommandSpec();
        Set<String> known = unknown.isUnknownOption()
                ? command.optionsMap().keySet()
                : command.subcommands().keySet();
        return unknown.getUnmatched().stream()
                .findFirst()
                .flatMap(typed -> Misspelling.nearest(typed.split("=", 2)[0], known));
    }

    private static int failed(Exception failure, PrintWriter err, Shutdown shutdown) {
        if (shutdown.isRequested()) {
            err.println("kedge: stopped before the end. What was committed is kept; run the command again to go on.");
        } else if (failure instanceof KedgeException) {
            err.println("kedge: " + failure.getMessage());
        } else if (failure instanceof InvalidPathException unusable) {
            err.println("kedge: " + TypedPaths.explain(unusable));
        } else {
            err.println("kedge: this is a fault in Kedge; please report it with the lines below.");
            failure.printStackTrace(err);
        }
        return CommandLine.ExitCode.SOFTWARE;
    }

    /** Reads the version from the jar's manifest. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "kedge " + Objects.toString(Kedge.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }
}
