package io.amrcv.samples.cli.video;

import io.amrcv.amr.TrackedObject;
import io.amrcv.amr.video.VideoFrame;
import io.amrcv.io.LineFile;
import io.amrcv.opencv.PixelSize;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.opencv.core.Point;
import org.opencv.core.Rect;

/**
 * Writes a row for each tracked object and frame: our table, and MOTChallenge's if it is wanted.
 */
final class TrackTables {
  private static final String COLUMNS =
      "frame,seconds,label,parent,centroid_x,centroid_y,area,x,y,width,height,velocity_x,"
          + "velocity_y,speed,confidence";
  private static final String REAL_COLUMNS =
      ",centroid_x_#,centroid_y_#,area_#2,velocity_x_#_s,velocity_y_#_s,speed_#_s";
  private static final MathContext DIGITS = new MathContext(7);

  private final LineFile table;
  private final Optional<LineFile> mot;
  private Optional<PixelSize> pixel = Optional.empty();
  private long lastFrame = -1;
  private double lastSeconds;
  private double framesASecond;

  /** The rate serves until the frames' own times tell it. */
  TrackTables(LineFile table, Optional<LineFile> mot, double framesASecond) {
    this.table = table;
    this.mot = mot;
    this.framesASecond = framesASecond;
  }

  void write(VideoFrame frame, double seconds, List<TrackedObject> objects) throws IOException {
    if (lastFrame < 0) {
      pixel = frame.capture().pixelSize();
      table.add(
          COLUMNS + pixel.map(own -> REAL_COLUMNS.replace("#", own.unit().symbol())).orElse(""));
      if (mot.isPresent()) {
        mot.get().begin();
      }
    } else if (seconds > lastSeconds) {
      framesASecond = (frame.number() - lastFrame) / (seconds - lastSeconds);
    }
    lastFrame = frame.number();
    lastSeconds = seconds;
    for (TrackedObject object : objects) {
      table.add(frame.number() + "," + plain(VideoWriter.rounded(seconds)) + "," + cellsOf(object));
      if (mot.isPresent()) {
        mot.get().add(motRow(frame.number(), object));
      }
    }
  }

  private StringJoiner cellsOf(TrackedObject object) {
    Point centre = object.centroid();
    Rect box = object.box();
    StringJoiner row = new StringJoiner(",");
    row.add(String.valueOf(object.label()));
    row.add(object.parent().isPresent() ? String.valueOf(object.parent().getAsInt()) : "");
    add(row, centre.x, centre.y, object.area(), box.x, box.y, box.width, box.height);
    addMotion(row, object, 1, 1);
    add(row, Math.round(1e3 * object.confidence()) / 1e3);
    if (pixel.isPresent()) {
      PixelSize size = pixel.get();
      add(row, centre.x * size.width(), centre.y * size.height(), object.area() * size.area());
      addMotion(row, object, size.width(), size.height());
    }
    return row;
  }

  private void addMotion(StringJoiner row, TrackedObject object, double width, double height) {
    if (object.velocity().isPresent()) {
      double x = object.velocity().get().x * width * framesASecond;
      double y = object.velocity().get().y * height * framesASecond;
      add(row, x, y, Math.hypot(x, y));
    } else {
      row.add("").add("").add("");
    }
  }

  private static void add(StringJoiner row, double... values) {
    for (double value : values) {
      row.add(
          value == (int) value
              ? String.valueOf((int) value)
              : new BigDecimal(value, DIGITS).stripTrailingZeros().toPlainString());
    }
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).toPlainString();
  }

  /** That format counts frames and pixels from 1, and ends with a place in 3D that is unknown. */
  private static String motRow(long frame, TrackedObject object) {
    Rect box = object.box();
    StringJoiner row = new StringJoiner(",", "", ",-1,-1,-1");
    add(row, frame + 1.0, object.label(), box.x + 1.0, box.y + 1.0, box.width, box.height);
    add(row, Math.round(1e3 * object.confidence()) / 1e3);
    return row.toString();
  }
}
