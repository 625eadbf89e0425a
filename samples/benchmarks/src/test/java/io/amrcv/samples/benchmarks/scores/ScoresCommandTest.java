package io.amrcv.samples.benchmarks.scores;

import static org.assertj.core.api.Assertions.assertThat;

import io.amrcv.io.images.ImageWriter;
import io.amrcv.opencv.testing.Mats;
import io.amrcv.opencv.testing.Needs;
import io.amrcv.opencv.testing.Slow;
import io.amrcv.samples.benchmarks.process.Programs;
import io.amrcv.samples.benchmarks.scores.ScoreFile.Entry;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.CvType;
import picocli.CommandLine;

/** The launcher here is a script, which gives each image as its own labels. */
class ScoresCommandTest {
  @TempDir Path folder;
  private Path file;
  private Path launcher;
  private String commit;

  @BeforeEach
  void makeACheckoutAndTwoSets() throws IOException {
    Needs.available(Files.exists(Path.of("/bin/sh")), "a POSIX shell");
    Needs.git();
    file = folder.resolve("scores.jsonl");
    launcher =
        Files.writeString(folder.resolve("amr"), "#!/bin/sh\ncp \"$2/a.png\" \"$4/a.labels.png\"");
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
    git("init -q");
    git(
        "-c user.name=test -c user.email=test -c commit.gpgsign=false commit -q --allow-empty -m"
            + " x");
    commit = git("rev-parse --short=7 HEAD").get(0);
    for (String set : List.of("one", "two")) {
      save(set + "/truth", 1, 1, 2, 3);
      save(set + "/images", 0, 0, 1, 2);
    }
  }

  private List<String> git(String words) throws IOException {
    return Programs.run(Trial.words("git", "-C", folder, Programs.words(words)).toArray());
  }

  private void save(String place, double... labels) throws IOException {
    Path parent = Files.createDirectories(folder.resolve("scenes/crowds/" + place));
    ImageWriter.png(Mats.of(1, labels.length, CvType.CV_8U, labels)).write(parent.resolve("a.png"));
  }

  private String scores(int status, Object... flags) {
    StringWriter text = new StringWriter();
    PrintWriter writer = new PrintWriter(text);
    List<String> words = Trial.words(folder, "--file", file, "--amr", launcher, List.of(flags));
    CommandLine line = new CommandLine(new ScoresCommand()).setOut(writer).setErr(writer);
    assertThat(line.execute(words.toArray(String[]::new))).as("%s", text).isEqualTo(status);
    return text.toString();
  }

  private Entry entry(String set) throws IOException {
    return ScoreFile.read(file).get("crowds/quick/" + set).orElseThrow();
  }

  @Test
  @Slow
  void aRunMergesResumesAndTellsOfOtherLabels() throws IOException {
    scores(0, "--only", "crowds/quick/one");
    Entry first = entry("one");
    assertThat(first.commit()).isEqualTo(commit);
    assertThat(first.scores()).containsEntry("pq", 1.0).containsEntry("exact", 1.0);
    save("one/images", 0, 0, 1, 1);
    scores(0, "--only", "crowds/quick", "--resume");
    assertThat(ScoreFile.read(file).entries()).hasSize(2).contains(first);

    Path kept = folder.resolve("kept");
    assertThat(scores(0, "--only", "crowds/quick", "--resume", "--keep", kept))
        .contains("one (OTHER labels than " + commit, "two (the labels of " + commit, "pq 0.700");
    assertThat(entry("one").scores()).containsEntry("pq", 0.4).containsEntry("exact", 0.0);
    assertThat(kept.resolve("crowds/quick/two/a.labels.png")).isNotEmptyFile();
  }

  @Test
  void aFailureKeepsItsOldLineAndChangedCodeIsMarked() throws IOException {
    scores(0, "--only", "crowds");
    Files.delete(folder.resolve("scenes/crowds/one/images/a.png"));
    Files.writeString(folder.resolve("pom.xml"), "");
    assertThat(scores(1, "--only", "crowds")).contains("crowds/quick/one: ", "failed");
    assertThat(entry("one").commit()).isEqualTo(commit);
    assertThat(entry("two").commit()).isEqualTo(commit + "+");
  }

  @Test
  void anUnknownGroupAndAnotherFileAreRefused() throws IOException {
    assertThat(scores(2, "--only", "crowd")).contains("nothing for 'crowd'");
    Files.writeString(file, "my notes");
    assertThat(scores(1, "--only", "crowds")).contains("does not start with");
    assertThat(file).hasContent("my notes");
  }
}
