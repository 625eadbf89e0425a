package io.amrcv.amr.video.internal.follow;

import io.amrcv.amr.internal.Assignment;
import io.amrcv.amr.internal.LabelIndex;
import io.amrcv.amr.video.internal.flow.Motion;
import io.amrcv.opencv.Frame;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.Resampling;
import io.amrcv.opencv.internal.stage.Buffers;
import io.amrcv.opencv.internal.stage.Scratch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** The marked objects of a video, and their labels at the working size from frame to frame. */
public final class Following extends Scratch implements Buffers.Holder {
  /** Pixels whose colours are less like an object's are doubted, and sooner after a cut. */
  private static final double DOUBTFUL = 0.4;

  private static final double DOUBTFUL_AFTER_CUT = 0.75;

  /** A lost object is found in what is this like it. A cut changes the light and the view. */
  private static final double FOUND = 0.75;

  private static final double FOUND_AFTER_CUT = 0.65;

  public final Motion motion = new Motion(scope);
  public final Mat labels = scope.newMat();

  private final Scene scene = new Scene(scope);
  private final MaskPropagator propagator = new MaskPropagator(scene);
  private final Distractors distractors = new Distractors();
  private final LabelIndex regions = new LabelIndex(scope);
  private final Mat carried = scope.newMat();
  private final Mat shrunk = scope.newMat();
  private final Map<Integer, Target> targets = new TreeMap<>();
  private int rest;
  private int[] values = {};

  public Following(MatScope scope) {
    super(scope);
  }

  /** Takes the frame in hand, after {@link #motion} has. The first one sets the colours' range. */
  public void look(Frame frame, Mat picture, Mat gradient, Mat fragments, boolean isFirst) {
    scene.read(picture, gradient, fragments, frame.isMasked(), motion, isFirst);
  }

  /** Forgets every object, and gives the frame in hand the label {@code rest}. */
  public void start(int rest) {
    targets.clear();
    distractors.twins.clear();
    this.rest = rest;
    values = new int[scene.size()];
    Arrays.setAll(values, p -> scene.fragments.regionOf[p] == scene.fragments.outside ? 0 : rest);
    write();
  }

  /** Returns the labels of all the objects, ascending. */
  public Set<Integer> marked() {
    return new TreeSet<>(targets.keySet());
  }

  /**
   * Makes the objects with these labels what CV_32SC1 marks at full size show, whether they are new
   * or not. Everything else has the label {@code newRest} from now on.
   */
  public void mark(Mat marks, Collection<Integer> named, int newRest) {
    Resampling.nearest(marks, labels.size(), shrunk);
    int[] given = arrays.ints(shrunk, new int[0]);
    for (int p = 0; p < scene.size(); p++) {
      if (values[p] != 0) {
        boolean isFree = values[p] == rest || named.contains(values[p]);
        values[p] = given[p] != 0 ? given[p] : isFree ? newRest : values[p];
      }
    }
    rest = newRest;
    named.forEach(label -> targets.put(label, new Target(label, patchOf(label), scene)));
    distractors.twins.removeIf(
        twin ->
            named.contains(twin.original.label)
                || Arrays.stream(twin.trajectory.pixels(0, 0, scene)).anyMatch(p -> given[p] != 0));
    distractors.look(scene, all());
    strangers().forEach(stranger -> distractors.meet(stranger, scene, all()));
    write();
  }

  /**
   * Returns which object a mark at full size, which is not 0 on its pixels, most likely corrects:
   * the one that is there, or else one of its looks that is lost or has strayed. It is 0 for none.
   */
  public int meantBy(Mat mark, Collection<Integer> taken) {
    Resampling.nearest(mark, labels.size(), shrunk);
    PixelSet patch = PixelSet.of(255, arrays.ints(shrunk, new int[0]), scene);
    Histogram colours = scene.coloursOf(patch);
    int meant = 0;
    double highest = 0;
    for (Target target : targets.values()) {
      PixelSet now = patchOf(target.label);
      double overlap =
          patch.where(values, target.label).area()
              / (double) Math.max(1, Math.min(now.area(), patch.area()));
      double likeness = target.marked.likeness(colours);
      double gain =
          likeness
              - (target.isLost
                  ? 0.3
                  : Math.max(0.6, target.marked.likeness(scene.coloursOf(now)) + 0.15));
      double claim = overlap > 0.3 ? 1 + overlap : gain;
      if (claim > highest && !taken.contains(target.label)) {
        highest = claim;
        meant = target.label;
      }
    }
    return meant;
  }

  /**
   * Moves {@link #labels} on to the frame in hand. Only to search for a lost object does it ask for
   * the frame's {@code grouped} regions.
   */
  public void advance(Frame frame, Supplier<Mat> grouped) {
    Resampling.nearest(labels, frame.image().size(), labels);
    motion.carry(labels, Imgproc.INTER_NEAREST, carried);
    values = arrays.ints(carried, values);
    if (motion.isCut()) {
      distractors.twins.clear();
    }
    targets.values().stream()
        .filter(target -> !target.isLost)
        .forEach(target -> target.trajectory.advance());
    distractors.advance(scene, values, rest);
    values = propagator.vote(targets.values(), values, rest);
    distractors.look(scene, all());
    settleContacts();
    Map<Target, PixelSet> doubted = releaseDoubtful();
    List<PixelSet> strangers = strangers();
    if (!doubted.isEmpty()) {
      regions.read("the grouping's result", grouped.get(), frame.isMasked());
      search(doubted, strangers);
    }
    for (Target target : targets.values()) {
      reunite(target, strangers);
      PixelSet patch = patchOf(target.label);
      target.see(scene, patch);
      if (target.isLost) {
        patch.paint(values, rest);
      }
    }
    strangers.forEach(stranger -> distractors.meet(stranger.where(values, rest), scene, all()));
    write();
  }

  /**
   * Gives an object that has dwindled its parts nearby, such as one that comes out behind a post.
   */
  private void reunite(Target target, List<PixelSet> strangers) {
    PixelSet own = patchOf(target.label);
    for (PixelSet stranger : strangers) {
      PixelSet part = stranger.where(values, rest);
      if (!target.isTooLittle(own)
          && own.area() < 0.7 * target.fullArea
          && own.area() + part.area() < 1.3 * target.fullArea
          && target.trajectory.distanceTo(part) < 2 * Math.sqrt(target.fullArea)
          && target.likeness(scene, part) > FOUND_AFTER_CUT) {
        part.paint(values, target.label);
        own = patchOf(target.label);
      }
    }
  }

  private List<Target> all() {
    return new ArrayList<>(targets.values());
  }

  private PixelSet patchOf(int label) {
    return PixelSet.of(label, values, scene);
  }

  private List<PixelSet> strangers() {
    double smallest = targets.values().stream().mapToDouble(own -> own.recentArea).min().orElse(0);
    return distractors.strangers(scene, values, rest, 3 * Target.LEAST_LEFT * smallest);
  }

  private void write() {
    arrays.write(values, scene.height(), scene.width(), CvType.CV_32SC1, labels);
  }

  private void settleContacts() {
    List<Target> waiting = all();
    waiting.removeIf(target -> target.isLost || motion.isCut());
    while (!waiting.isEmpty()) {
      Target first = waiting.remove(0);
      Contact contact = new Contact();
      contact.add(first.trajectory, first.label);
      for (int before = 0; before < contact.size(); ) {
        before = contact.size();
        for (Target other : new ArrayList<>(waiting)) {
          if (contact.touches(other.trajectory) && areAlike(first, other)) {
            contact.add(other.trajectory, other.label);
            waiting.remove(other);
          }
        }
      }
      for (Distractors.Twin twin : distractors.twins) {
        if (contact.touches(twin.trajectory) && areAlike(first, twin.original)) {
          contact.add(twin.trajectory, rest);
        }
      }
      if (contact.size() > 1) {
        contact.settle(scene, values, p -> values[p] != rest || distractors.isLike(scene, p));
      }
    }
  }

  private static boolean areAlike(Target one, Target other) {
    return one.colours.likeness(other.colours) >= Distractors.ALIKE;
  }

  /** Takes back the pixels of each object that has next to none, or suddenly other colours. */
  private Map<Target, PixelSet> releaseDoubtful() {
    Map<Target, PixelSet> doubted = new LinkedHashMap<>();
    for (Target target : targets.values()) {
      PixelSet patch = patchOf(target.label);
      if (target.isTooLittle(patch)
          || target.likeness(scene, patch) < (motion.isCut() ? DOUBTFUL_AFTER_CUT : DOUBTFUL)) {
        doubted.put(target, patch);
        patch.paint(values, rest);
      }
    }
    return doubted;
  }

  /** Looks for the doubted objects among the distractors and the whole regions, all at once. */
  private void search(Map<Target, PixelSet> doubted, List<PixelSet> strangers) {
    List<PixelSet> candidates = new ArrayList<>(strangers);
    for (PixelSet region : PixelSet.allOf(regions.regionOf, regions.count, scene)) {
      PixelSet free = region.where(values, rest);
      boolean isNew =
          strangers.stream()
              .noneMatch(own -> own.box.contains(free.centre) && own.area() > free.area() / 2);
      if (2 * free.area() > region.area() && isNew && !distractors.isTwin(free)) {
        candidates.add(free);
      }
    }
    List<Target> sought = new ArrayList<>(doubted.keySet());
    Assignment assignment = new Assignment(sought.size(), candidates.size());
    for (int row = 0; row < sought.size(); row++) {
      for (int column = 0; column < candidates.size(); column++) {
        assignment.offer(row, column, merit(sought.get(row), candidates.get(column)));
      }
    }
    int[] columns = assignment.solve();
    for (int row = 0; row < columns.length; row++) {
      if (columns[row] != Assignment.NONE) {
        candidates.get(columns[row]).where(values, rest).paint(values, sought.get(row).label);
        // Its old course and surroundings no longer hold.
        sought.get(row).isLost = true;
        doubted.remove(sought.get(row));
      }
    }
    // With nothing better in sight, the object has probably only changed, or the light has.
    doubted.forEach(
        (target, patch) -> {
          if (motion.isRelit() || target.likeness(scene, patch) > (motion.isCut() ? 0.5 : 0.15)) {
            patch.where(values, rest).paint(values, target.label);
          }
        });
  }

  private double merit(Target target, PixelSet candidate) {
    double share = candidate.area() / target.recentArea;
    double likeness =
        share > 3 * Target.LEAST_LEFT && share < 4 ? target.likeness(scene, candidate) : 0;
    double away =
        target.trajectory.distanceTo(candidate) / Math.hypot(scene.width(), scene.height());
    return likeness < (motion.isCut() ? FOUND_AFTER_CUT : FOUND)
        ? 0
        : likeness - 0.1 * Math.abs(Math.log(share)) - (motion.isCut() ? 0.01 : 0.2) * away;
  }

  /** Returns the labels of the objects that are lost, ascending. */
  public Set<Integer> lost() {
    return targets.values().stream()
        .filter(target -> target.isLost)
        .map(target -> target.label)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  @Override
  public void close() {
    propagator.close();
  }
}
