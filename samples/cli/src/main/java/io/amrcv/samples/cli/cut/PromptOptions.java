package io.amrcv.samples.cli.cut;

import io.amrcv.amr.Prompt;
import io.amrcv.io.prompts.Marks;
import io.amrcv.samples.cli.options.Coordinates;
import io.amrcv.samples.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Point;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The flags that say which objects to cut out. */
final class PromptOptions {
  @Option(
      names = "--box",
      paramLabel = "X,Y,W,H",
      description = "Outline the object in this box, given by its top left corner. Repeatable.")
  List<String> boxes = new ArrayList<>();

  @Option(
      names = "--click",
      paramLabel = "X,Y",
      description = "Outline the object at this pixel. Repeatable.")
  List<String> clicks = new ArrayList<>();

  @Option(
      names = "--inside",
      paramLabel = "X,Y",
      description = "A pixel that belongs to the object of the --box or --click before it.")
  List<String> inside = new ArrayList<>();

  @Option(
      names = "--outside",
      paramLabel = "X,Y",
      description = "A pixel that does not belong to that object.")
  List<String> outside = new ArrayList<>();

  @Option(
      names = "--boxes",
      paramLabel = "PATH",
      description = "Each image's boxes: a folder of YOLO's NAME.txt, a COCO file or a CSV.")
  @Nullable Path boxFile;

  @Option(
      names = "--clicks",
      paramLabel = "FILE",
      description = "Each image's clicks: a CSV of image,x,y.")
  @Nullable Path clickFile;

  /** Returns the prompts of the command line, in the order in which they stand there. */
  List<Prompt> typed(Terminal terminal) {
    Iterator<String> box = boxes.iterator();
    Iterator<String> click = clicks.iterator();
    Iterator<String> in = inside.iterator();
    Iterator<String> out = outside.iterator();
    List<Prompt> prompts = new ArrayList<>();
    for (OptionSpec flag : terminal.command.commandLine().getParseResult().matchedOptions()) {
      String name = flag.longestName();
      switch (name) {
        case "--box" -> prompts.add(Prompt.box(Coordinates.box(box.next())));
        case "--click" -> {
          Point at = Coordinates.point(click.next());
          prompts.add(Prompt.click(at.x, at.y));
        }
        case "--inside", "--outside" -> {
          terminal.require(
              !prompts.isEmpty(), name + " must follow the --box or --click that it corrects");
          boolean belongs = name.equals("--inside");
          Point at = Coordinates.point(belongs ? in.next() : out.next());
          Prompt last = prompts.remove(prompts.size() - 1);
          prompts.add(belongs ? last.withInside(at.x, at.y) : last.withOutside(at.x, at.y));
        }
        default -> {}
      }
    }
    terminal.require(
        !prompts.isEmpty() || boxFile != null || clickFile != null,
        "say which objects to outline, with --box, --click, --boxes or --clicks");
    return prompts;
  }

  List<Marks> files() throws IOException {
    List<Marks> files = new ArrayList<>();
    if (boxFile != null) {
      files.add(Marks.ofBoxes(boxFile));
    }
    if (clickFile != null) {
      files.add(Marks.ofClicks(clickFile));
    }
    return files;
  }
}
