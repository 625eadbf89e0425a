package io.amrcv.samples.cli.options;

import io.amrcv.amr.pipeline.Job;
import io.amrcv.amr.pipeline.Pipeline;
import io.amrcv.amr.pipeline.Setting;
import io.amrcv.samples.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** A flag for each setting of some jobs, made from the library's table. */
public final class SettingFlags {
  private final List<Setting> settings;

  public SettingFlags(Job... jobs) {
    settings =
        Setting.all().stream()
            .filter(setting -> Stream.of(jobs).anyMatch(setting::appliesTo))
            .toList();
  }

  @Spec
  void addTo(CommandSpec mixin) {
    for (Setting setting : settings) {
      OptionSpec.Builder flag =
          OptionSpec.builder("--" + setting.name())
              .paramLabel(setting.placeholder())
              .description((setting.help() + " " + setting.rules()).replace("%", "%%"));
      mixin.addOption(
          flag.type(
                  switch (setting.takesUnit() ? Setting.Type.TEXT : setting.type()) {
                    case SWITCH -> boolean.class;
                    case WHOLE -> Integer.class;
                    case NUMBER -> Double.class;
                    default -> setting.separator().isPresent() ? String[].class : String.class;
                  })
              .build());
    }
  }

  /** Returns {@code base} with the typed flags set. Flags that do not fit are wrong usage. */
  public Pipeline over(Pipeline base, @Nullable Path model, Terminal terminal) throws IOException {
    Map<String, String> values = new HashMap<>();
    for (Setting setting : settings) {
      OptionSpec flag =
          terminal.command.commandLine().getParseResult().matchedOption("--" + setting.name());
      if (flag != null) {
        Object value = flag.getValue();
        String text =
            value instanceof String[] all
                ? String.join(setting.separator().orElseThrow(), all)
                : value.toString();
        values.put(
            setting.name(), setting.choices().isEmpty() ? text : text.toLowerCase(Locale.ROOT));
      }
    }
    try {
      return model == null ? base.with(values) : base.withModel(model, values);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(
          terminal.command.commandLine(), String.valueOf(e.getMessage()), e);
    }
  }
}
