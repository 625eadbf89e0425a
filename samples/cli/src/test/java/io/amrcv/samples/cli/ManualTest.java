package io.amrcv.samples.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.amrcv.amr.pipeline.Setting;
import io.amrcv.opencv.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowingConsumer;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Holds the links, commands, flags and class names of every page to what exists. */
class ManualTest {
  private static final CommandLine AMR = commands();

  /** A piece of one page. */
  private record Quote(Path page, String text) {
    @Override
    public String toString() {
      return Needs.ROOT.relativize(page) + ": " + text;
    }
  }

  private static List<Path> files(String pattern) throws IOException {
    try (Stream<Path> all = Files.walk(Needs.ROOT)) {
      return all.filter(
              file -> {
                String name = Needs.ROOT.relativize(file).toString().replace('\\', '/');
                return name.matches(pattern) && !name.contains("/target/");
              })
          .toList();
    }
  }

  private static List<String> found(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static List<Quote> quotes(String pattern) throws IOException {
    List<Quote> quotes = new ArrayList<>();
    for (Path page : files("((docs|structured-edges)/.*|amr/training/README|[A-Z]+)\\.md")) {
      String text = Files.readString(page).replaceAll("\\\\\\R", " ");
      found(pattern, text).forEach(quote -> quotes.add(new Quote(page, quote)));
    }
    return quotes;
  }

  private static Set<String> inSources(String files, String pattern) throws IOException {
    Set<String> all = new HashSet<>();
    for (Path source : files(files)) {
      all.addAll(found(pattern, Files.readString(source)));
    }
    return all;
  }

  /** Splits as a shell does, up to a comment. */
  private static String[] words(String command) {
    return found("('[^']*'|\\S+)", command.replaceFirst(" #.*", "")).stream()
        .map(word -> word.replace("'", ""))
        .toArray(String[]::new);
  }

  private static CommandLine commands() {
    CommandLine line = new CommandLine(Main.class);
    Main.COMMANDS.forEach(line::addSubcommand);
    return line.setCaseInsensitiveEnumValuesAllowed(true);
  }

  private static void checkEach(List<Quote> quotes, int least, ThrowingConsumer<Quote> check) {
    assertThat(quotes).hasSizeGreaterThan(least);
    List<String> faults = new ArrayList<>();
    for (Quote quote : quotes) {
      Throwable fault = catchThrowable(() -> check.accept(quote));
      if (fault != null) {
        faults.add(quote + ": " + fault.getMessage());
      }
    }
    assertThat(faults).isEmpty();
  }

  private static List<String> anchors(Path page) throws IOException {
    return found("(?m)^#+ (.*)", Files.readString(page)).stream()
        .map(title -> title.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  @Test
  void everyLinkLeadsToAFileAndAHeading() throws IOException {
    checkEach(
        quotes("]\\((?!https?:)([^)\\s]+)\\)"),
        150,
        link -> {
          String[] parts = link.text.split("#", -1);
          Path target = parts[0].isEmpty() ? link.page : link.page.resolveSibling(parts[0]);
          assertThat(target).exists();
          if (parts.length > 1) {
            assertThat(anchors(target)).contains(parts[1]);
          }
        });
  }

  @Test
  void everyPageAndPictureIsLinked() throws IOException {
    List<Path> linked =
        quotes("]\\((?!https?:)([^)#\\s]+)").stream()
            .map(link -> link.page.resolveSibling(link.text).normalize())
            .toList();
    assertThat(files("docs/.*\\.(md|jpg|png)")).map(Path::normalize).isSubsetOf(linked);
  }

  @Test
  void everyCommandParses() throws IOException {
    checkEach(
        quotes("samples/amr ([a-z][^`\\n]*)"),
        50,
        command -> {
          List<OptionSpec> flags = AMR.parseArgs(words(command.text)).subcommand().matchedOptions();
          for (Setting setting : Setting.all()) {
            flags.stream()
                .filter(flag -> flag.longestName().equals("--" + setting.name()))
                .filter(flag -> !setting.choices().isEmpty())
                .forEach(flag -> assertThat(flag.stringValues()).isSubsetOf(setting.choices()));
          }
        });
  }

  @Test
  void everyFlagInTheTextExists() throws IOException {
    Set<String> flags = inSources("samples/(benchmarks|spark)/.*\\.java", "\"(--[a-z-]+)");
    flags.addAll(inSources("amr/training/.*\\.(py|sh|java)", "(--[a-z-]+)"));
    flags.addAll(List.of("--enable-native-access", "--class", "--jars")); // Java's and Spark's
    AMR.getSubcommands()
        .values()
        .forEach(command -> flags.addAll(command.getCommandSpec().optionsMap().keySet()));
    assertThat(quotes("(?<![\\w-])(--[a-z][a-z-]*)"))
        .hasSizeGreaterThan(200)
        .filteredOn(flag -> !flags.contains(flag.text))
        .isEmpty();
  }

  @Test
  void everyScriptAndBenchmarkExists() throws IOException {
    assertThat(
            quotes(
                "(?<![\\w/.])((?:amr/training|samples|\\.ci|docs|structured-edges)/[\\w/.-]*\\w)"))
        .hasSizeGreaterThan(50)
        .filteredOn(path -> !path.text.contains("/target"))
        .filteredOn(path -> !Files.exists(Needs.ROOT.resolve(path.text)))
        .isEmpty();
    Set<String> known = inSources("samples/benchmarks/.*\\.java", "names? = \"([a-z-]+)\"");
    checkEach(
        quotes("samples/bench ([a-z][^`\\n]*)"),
        5,
        command -> assertThat(found("(^\\S+|--[a-z-]+)", command.text)).isSubsetOf(known));
  }

  @Test
  void everyClassThatTheReferenceNamesExists() throws IOException {
    Set<String> types =
        inSources(
            ".*/src/.*\\.java",
            "(?:class |interface |enum |record |import [a-z.]+|new )([A-Z]\\w+)");
    assertThat(quotes("`([A-Z][a-z]\\w*)[`.]"))
        .filteredOn(name -> name.page.toString().matches(".*(architecture|operators)\\.md"))
        .hasSizeGreaterThan(100)
        .filteredOn(name -> !types.contains(name.text))
        .isEmpty();
  }
}
