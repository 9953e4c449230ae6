package dev.kedge.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "completion",
        header = "Print a script that completes commands and options in bash and zsh.",
        description = "Put the example in ~/.bashrc or ~/.zshrc.",
        footerHeading = "%nExamples:%n",
        footer = "  source <(kedge completion)")
final class CompletionCommand implements Runnable {
    @Spec
    private CommandSpec command;

    @Override
    public void run() {
        command.commandLine()
                .getOut()
                .println(AutoComplete.bash("kedge", command.root().commandLine()));
    }
}
