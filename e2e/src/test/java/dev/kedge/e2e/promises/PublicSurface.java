package dev.kedge.e2e.promises;

import dev.kedge.cli.support.KedgeProcess;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What programs are written against besides the HTTP API, as lines that a later version must all keep. */
final class PublicSurface {
    private PublicSurface() {}

    /** The class and its public members. A record may gain components, so its constructors are not promised. */
    static Stream<String> of(Class<?> type) {
        if (!Modifier.isPublic(type.getModifiers())) {
            return Stream.empty();
        }
        Stream<String> supertypes = Stream.concat(
                        Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .map(parent -> type.getName() + " is a " + parent.getTypeName());
        Stream<String> members = Stream.<Member[]>of(
                        type.isRecord() ? new Member[0] : type.getConstructors(),
                        type.getDeclaredMethods(),
                        type.getFields())
                .flatMap(Stream::of)
                .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
                .filter(member -> !member.getName().matches("equals|hashCode|toString"))
                .map(member -> member instanceof Executable code
                        ? code.toGenericString()
                        : ((Field) member).toGenericString());
        return Stream.concat(supertypes, members).map(line -> line.replace("final ", ""));
    }

    /** Each command with each of its options, from what the program prints for these arguments. */
    static List<String> flags(Function<Object[], KedgeProcess> kedge) {
        return matches("(?m)^  ([a-z]+)  ", kedge.apply(new Object[] {"--help"}).succeed())
                .flatMap(command -> matches(
                                "(?m)^ +(?:-\\w, )?(--[a-z-]+)",
                                kedge.apply(new Object[] {command, "--help"}).succeed())
                        .map(flag -> command + " " + flag))
                .toList();
    }

    private static Stream<String> matches(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(found -> found.group(1))
                .distinct();
    }
}
