package io.amrcv.io.exports;

import io.amrcv.amr.CountRange;
import io.amrcv.amr.ObjectKind;
import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.pipeline.Setting;
import io.amrcv.amr.region.SizeDistribution;
import io.amrcv.opencv.LengthUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/** The report's HTML. Every text of a user's goes through {@link #escaped}, and nothing may run. */
final class ReportPage {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en"><head><meta charset="utf-8">
      <meta name="generator" content="AMR for OpenCV, report 1">
      <meta http-equiv="Content-Security-Policy"
        content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>AMR report</title>
      <style>
      body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff;
        max-width: 1100px; margin: 0 auto; padding: 8px 24px 40px; overflow-wrap: anywhere; }
      h1 { margin-bottom: 0; }
      h2 { margin-top: 32px; font-size: 19px; border-bottom: 1px solid #d8dde4; }
      a { color: #1f5fa8; }
      .charts { display: flex; flex-wrap: wrap; gap: 12px 32px; }
      svg { flex: 1 1 380px; max-width: 560px; font-size: 12px; fill: #1c2430; }
      .grid { stroke: #e2e6eb; } .bar { fill: #3878bd; } .mark { fill: #c8501e; }
      .curve { fill: none; stroke: #3878bd; stroke-width: 2; }
      table { border-collapse: collapse; margin-top: 12px; }
      th, td { padding: 3px 28px 3px 0; text-align: left; vertical-align: top; }
      #images { display: grid; grid-template-columns: repeat(auto-fill, minmax(240px, 1fr)); gap: 16px; }
      figure { margin: 0; content-visibility: auto; contain-intrinsic-size: auto 240px; }
      img { display: block; width: 100%; height: 180px; object-fit: contain; background: #eef0f3; }
      .doubt { color: #a33d10; } .quiet { color: #5a6572; }
      </style></head><body>
      """;
  private static final int[] PERCENTS = {10, 50, 90};

  private final StringBuilder page = new StringBuilder(HEAD);
  private final BatchSummary batch;
  private final Pipeline pipeline;
  private final String thing;

  ReportPage(BatchSummary batch, Pipeline pipeline) {
    this.batch = batch;
    this.pipeline = pipeline;
    thing = pipeline.job() == Job.SEGMENT ? "region" : "object";
  }

  String text() {
    totals();
    List<ImageSummary> inPixels =
        batch.images.stream().filter(image -> image.areas.unit().isEmpty()).toList();
    if (batch.unit.isPresent()) {
      sizes("Sizes", batch.images, batch.unit);
    }
    sizes(
        batch.unit.isEmpty() ? "Sizes" : "Sizes in the images that have no pixel size",
        inPixels,
        Optional.empty());
    warnings();
    page.append("<h2>Images</h2><div id='images'>\n");
    for (int number = 0; number < batch.images.size(); number++) {
      figure(number, batch.images.get(number));
    }
    page.append("</div>\n");
    settings();
    return page.append("</body></html>").toString();
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;")
        .replaceAll("\\p{Cc}", "?");
  }

  private void add(String format, Object... values) {
    page.append(String.format(Locale.ROOT, format, values));
  }

  private static String counted(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  private static String symbol(Optional<LengthUnit> unit) {
    return unit.map(own -> own.symbol().replace('u', 'µ')).orElse("px");
  }

  private void totals() {
    long failed = batch.images.stream().filter(image -> image.error.isPresent()).count();
    long things = batch.images.stream().mapToLong(ImageSummary::count).sum();
    long atBorder = batch.images.stream().mapToLong(image -> image.areas.atBorder()).sum();
    add(
        "<h1>%s in %s</h1>\n",
        counted(things, thing), counted(batch.images.size() - failed, "image"));
    List<CountRange> ranges = batch.images.stream().flatMap(own -> own.range.stream()).toList();
    if (!ranges.isEmpty() && ranges.size() == batch.images.size() - failed) {
      add(
          "<p id='range'>Without and with every doubtful object, that is %,d to %,d.</p>\n",
          ranges.stream().mapToLong(CountRange::low).sum(),
          ranges.stream().mapToLong(CountRange::high).sum());
    }
    add("<p><a href='#warnings'>Warnings</a> · <a href='#images'>Images</a> · ");
    add("<a href='#settings'>Settings</a></p>\n");
    if (failed > 0) {
      add("<p class='doubt'>%s could not be measured.</p>\n", counted(failed, "more image"));
    }
    if (atBorder > 0) {
      add("<p class='quiet'>The sizes include %s at the border,", counted(atBorder, thing));
      add(" which may be cut off");
      add(
          "%s.</p>\n",
          pipeline.job() == Job.SEGMENT ? " or be the background; see --drop-border" : "");
    }
  }

  private void sizes(String title, List<ImageSummary> images, Optional<LengthUnit> unit) {
    double[] diameters = images.stream().flatMapToDouble(own -> own.diametersIn(unit)).toArray();
    if (diameters.length == 0) {
      return;
    }
    SizeCharts charts = new SizeCharts(diameters, symbol(unit));
    add(
        "<h2>%s</h2><div class='charts'>%s%s</div>\n",
        title, charts.histogram(), charts.cumulative());
    add("<table class='sizes'><tr><th>Diameter (%s)<th>D10<th>D50<th>D90", symbol(unit));
    SizeDistribution sizes = SizeDistribution.of(diameters);
    percentiles("By number", sizes::percentile);
    percentiles("By area", percent -> sizes.weightedPercentile(percent, 2));
    percentiles("By volume, as spheres", percent -> sizes.weightedPercentile(percent, 3));
    add("</table>\n");
  }

  private void percentiles(String title, DoubleUnaryOperator diameter) {
    add("<tr><td>%s", title);
    for (int percent : PERCENTS) {
      add("<td>%s", BatchSummary.number(diameter.applyAsDouble(percent), 4));
    }
  }

  /** A kind of warning that a thousand images share takes one line until it is opened. */
  private void warnings() {
    Map<String, List<String>> byCode = new TreeMap<>();
    for (int number = 0; number < batch.images.size(); number++) {
      ImageSummary image = batch.images.get(number);
      String link = "<li><a href='#image" + number + "'>" + escaped(image.name) + "</a>: ";
      image.error.ifPresent(
          error ->
              byCode
                  .computeIfAbsent("failed", any -> new ArrayList<>())
                  .add(link + escaped(error)));
      image.warnings.forEach(
          warning ->
              byCode
                  .computeIfAbsent(warning.code(), any -> new ArrayList<>())
                  .add(link + escaped(warning.message())));
    }
    add("<h2>Warnings</h2><div id='warnings'>%s", byCode.isEmpty() ? "<p>There are none.</p>" : "");
    byCode.forEach(
        (code, lines) -> {
          add("<details%s><summary class='doubt'>", lines.size() <= 5 ? " open" : "");
          add("%s: %s</summary>", escaped(code), counted(lines.size(), "image"));
          add("<ul>%s</ul></details>\n", String.join("\n", lines));
        });
    add("</div>\n");
  }

  private void figure(int number, ImageSummary image) {
    add("<figure id='image%d'>", number);
    image.thumbnail.ifPresent(
        own -> add("<img loading='lazy' alt='' src='data:image/jpeg;base64,%s'>", own.base64Jpeg));
    add("<figcaption><b><bdi>%s</bdi></b><br>", escaped(image.name));
    if (image.error.isPresent()) {
      add("<span class='doubt'>%s</span>", escaped(image.error.get()));
    } else {
      add("%s", counted(image.count(), thing));
      image.range.ifPresent(range -> add(" (%,d to %,d)", range.low(), range.high()));
    }
    if (image.count() > 0) {
      Optional<LengthUnit> unit = image.areas.unit().flatMap(any -> batch.unit);
      double median = SizeDistribution.of(image.diametersIn(unit).toArray()).percentile(50);
      add(", D50 %s %s", BatchSummary.number(median, 4), symbol(unit));
    }
    image.warnings.forEach(own -> add("<br><span class='doubt'>%s</span>", escaped(own.code())));
    add("</figcaption></figure>\n");
  }

  /** A thorough kind is thousands of numbers. */
  private String shown(Setting setting) {
    String value = pipeline.value(setting.name());
    return setting.name().equals("kind")
            && !value.isEmpty()
            && ObjectKind.parse(value.trim()).isThorough()
        ? "learned from examples"
        : value;
  }

  private void settings() {
    add("<h2>Settings</h2><table id='settings'><tr><td>job<td>%s", pipeline.job().command());
    for (boolean stated : new boolean[] {true, false}) {
      for (Setting setting : Setting.all()) {
        if (setting.appliesTo(pipeline.job())
            && pipeline.settings().containsKey(setting.name()) == stated
            && (stated || !pipeline.value(setting.name()).matches("|false"))) {
          add("<tr%s><td>--%s", stated ? "" : " class='quiet'", setting.name());
          add("<td>%s%s\n", escaped(shown(setting)), stated ? "" : " (default)");
        }
      }
    }
    add("</table><p class='quiet'>%s</p>\n", escaped(pipeline.terms()));
  }
}
