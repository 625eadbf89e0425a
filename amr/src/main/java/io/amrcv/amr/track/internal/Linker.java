package io.amrcv.amr.track.internal;

import io.amrcv.amr.internal.Assignment;
import io.amrcv.opencv.MatScope;
import io.amrcv.opencv.internal.stage.Buffers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Point;
import org.opencv.core.Rect;

/**
 * Carries tracks from frame to frame. It predicts each one's place, corrects that by the {@link
 * GlobalMotionEstimator}, links tracks to blobs in one {@link Assignment} by their {@link
 * AssociationCost}, makes {@link Repairs}, and starts tracks for the rest. It keeps nothing of a
 * track that has ended.
 */
public final class Linker implements Buffers.Holder {
  /** A blob that is this sure, and no sliver, is counted at first sight. */
  private static final double CLEAR = 0.75;

  /** A blob under this share of the typical area must be seen three times, and others twice. */
  private static final double SLIVER = 0.4;

  private static final int NEIGHBOURS = 3;

  public final Detections detections;

  /** How many tracks have been confirmed, which is the greatest number. */
  public int count;

  private final List<CountingLine> countingLines;
  private final int maxGap;
  private final Listener listener;
  private final AssociationCost costs = new AssociationCost();
  private final GlobalMotionEstimator globalMotion = new GlobalMotionEstimator();
  private final Repairs repairs;
  private final LikeParts likeParts;
  private final List<Track> tracks = new ArrayList<>();
  private Rect view = new Rect();

  /** Hears of each crossing. */
  public interface Listener {
    void crossed(int countingLine, int number, boolean isForward);
  }

  public Linker(MatScope scope, List<CountingLine> countingLines, int maxGap, Listener listener) {
    this.countingLines = countingLines;
    this.maxGap = maxGap;
    this.listener = listener;
    detections = new Detections(scope);
    likeParts = new LikeParts(detections);
    repairs = new Repairs(scope, detections, costs);
  }

  /** Ends every track. */
  public void forget() {
    tracks.clear();
    view = new Rect();
  }

  /** Links the {@link #detections}, which is so many frames after the last. */
  public void advance(double frames) {
    boolean isFirst = view.empty();
    view = detections.view;
    likeParts.joinHalves(CLEAR);
    likeParts.splitClumps();
    List<Blob> blobs = detections.blobs();
    costs.learnSize(blobs);
    predict(blobs, frames);
    link(blobs);
    tracks.forEach(likeParts::unload);
    repairs.splitMerged(tracks);
    tracks.forEach(repairs::joinPieces);
    costs.learnLinks(tracks, detections, frames);
    List<Track> born = startTracks();
    for (Track track : tracks) {
      if (track.blob != null) {
        track.follow(track.blob, frames, costs);
      } else {
        track.coast(frames);
      }
    }
    tracks.removeIf(this::hasEnded);
    tracks.addAll(born);
    for (Track track : tracks) {
      if (track.blob != null) {
        confirmAndCount(track, track.blob, isFirst);
      }
    }
    likeParts.learn(tracks);
  }

  /** Returns the confirmed tracks that the last frame showed, by number. */
  public List<Track> shown() {
    return tracks.stream()
        .filter(track -> track.number != 0 && track.blob != null)
        .sorted(Comparator.comparingInt(track -> track.number))
        .collect(Collectors.toList());
  }

  private void predict(List<Blob> blobs, double frames) {
    Grid<Track> known =
        gridOf(
            tracks.stream()
                .filter(t -> t.sightings > 1 && t.missed == 0)
                .collect(Collectors.toList()));
    for (Track track : tracks) {
      if (track.sightings == 1 && track.missed == 0) {
        borrowVelocity(track, known);
      }
    }
    for (Track track : tracks) {
      track.blob = null;
      track.step.x = frames * costs.persistence() * track.velocity.x;
      track.step.y = frames * costs.persistence() * track.velocity.y;
    }
    globalMotion.correct(tracks, blobs, costs, frames);
    for (Track track : tracks) {
      track.covered =
          detections.under(
              track.shape, track.offset.x + track.step.x, track.offset.y + track.step.y);
    }
  }

  /** A newcomer probably moves as its neighbours do. */
  private void borrowVelocity(Track track, Grid<Track> known) {
    double x = track.shape.x();
    double y = track.shape.y();
    List<Track> near = known.near(x, y, 2 * AssociationCost.REACH * costs.diameter());
    near.sort(Comparator.comparingDouble(other -> distanceByLane(other, x, y)));
    if (!near.isEmpty()) {
      Point velocity =
          GlobalMotionEstimator.medianVelocity(near.subList(0, Math.min(NEIGHBOURS, near.size())));
      track.velocity.x = velocity.x;
      track.velocity.y = velocity.y;
      // Where objects keep no course, there is none to know.
      track.knowsVelocity = costs.persistence() < 0.5;
    }
  }

  /** A place in a fast object's own lane is nearer than one in the lane beside it. */
  private double distanceByLane(Track other, double x, double y) {
    double dx = x - other.shape.x();
    double dy = y - other.shape.y();
    double speed = Math.hypot(other.velocity.x, other.velocity.y);
    boolean isFast = speed > 0.5 * costs.diameter();
    double aside = isFast ? (dx * other.velocity.y - dy * other.velocity.x) / speed : 0;
    return Math.sqrt(dx * dx + dy * dy + 8 * aside * aside);
  }

  private Grid<Track> gridOf(List<Track> some) {
    Grid<Track> grid = new Grid<>(AssociationCost.REACH * costs.diameter());
    some.forEach(track -> grid.add(track.expectedX(), track.expectedY(), track));
    return grid;
  }

  private void link(List<Blob> blobs) {
    double reach = AssociationCost.REACH * costs.diameter();
    Grid<Integer> grid = new Grid<>(reach);
    for (int i = 0; i < blobs.size(); i++) {
      grid.add(blobs.get(i).x(), blobs.get(i).y(), i);
    }
    Assignment assignment = new Assignment(tracks.size(), blobs.size());
    for (int row = 0; row < tracks.size(); row++) {
      Track track = tracks.get(row);
      for (int column : grid.near(track.expectedX(), track.expectedY(), reach)) {
        assignment.offer(row, column, costs.logOdds(track, blobs.get(column)));
      }
    }
    int[] columns = assignment.solve();
    for (int row = 0; row < columns.length; row++) {
      if (columns[row] != Assignment.NONE) {
        tracks.get(row).take(blobs.get(columns[row]));
      }
    }
  }

  private List<Track> startTracks() {
    Grid<Track> grid = gridOf(tracks);
    List<Track> born = new ArrayList<>();
    for (Blob blob : detections.blobs()) {
      if (blob.track == null) {
        Track mother = blob.isOfClump ? null : repairs.motherOf(blob, grid);
        Blob sister = mother == null ? null : mother.blob;
        if (mother == null || sister == null) {
          born.add(newcomer(blob, blob.carrier));
        } else if (repairs.wasPair(mother, sister, blob)) {
          born.add(newcomer(blob, mother));
          mother.shrinkTo(sister);
        } else {
          born.add(daughter(mother, sister));
          born.add(daughter(mother, blob));
          mother.blob = null;
          tracks.remove(mother);
        }
      }
    }
    return born;
  }

  /** An object that travelled unseen within another has come the same way, over any line too. */
  private Track newcomer(Blob blob, @Nullable Track carrier) {
    Track track = new Track(blob);
    Point origin = new Point(blob.x(), blob.y());
    if (carrier != null) {
      track.travel.x = carrier.travel.x + carrier.step.x;
      track.travel.y = carrier.travel.y + carrier.step.y;
      origin = new Point(blob.x() - track.travel.x, blob.y() - track.travel.y);
      track.sureSightings = carrier.sureSightings + 1;
      blob.carrier = null;
    }
    for (CountingLine countingLine : countingLines) {
      track.passages.add(countingLine.begin(origin, blob.diameter() / 2));
    }
    return track;
  }

  private Track daughter(Track mother, Blob blob) {
    Track track = new Track(blob);
    track.number = ++count;
    track.parent = mother.number;
    mother.passages.forEach(passage -> track.passages.add(passage.copy()));
    return track;
  }

  private boolean hasEnded(Track track) {
    return track.missed > (track.number == 0 ? 0 : maxGap)
        || (track.missed > 0 && !track.shape.meetsView(track.offset.x, track.offset.y));
  }

  private void confirmAndCount(Track track, Blob blob, boolean isFirst) {
    boolean isSliver = blob.area < SLIVER * costs.area;
    int needed = isFirst || (blob.confidence >= CLEAR && !isSliver) ? 1 : isSliver ? 3 : 2;
    if (track.number == 0 && track.sureSightings >= needed) {
      track.number = ++count;
    }
    Point place = new Point(blob.x(), blob.y());
    for (int countingLine = 0;
        countingLine < countingLines.size() && track.number != 0;
        countingLine++) {
      count(
          countingLine,
          track,
          countingLines
              .get(countingLine)
              .move(track.passages.get(countingLine), place, blob.diameter() / 2));
    }
  }

  private void count(int countingLine, Track track, int direction) {
    if (direction != 0) {
      countingLines.get(countingLine).count(direction);
      listener.crossed(countingLine, track.number, direction > 0);
    }
  }

  @Override
  public void close() {
    repairs.close();
  }
}
