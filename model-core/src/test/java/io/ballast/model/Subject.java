package io.ballast.model;

import io.ballast.settings.Setting;
import io.ballast.settings.Settings;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** A registered learner on a task that it supports. */
record Subject(String learner, Task task) {
  static Stream<Subject> all() {
    return Learners.names().stream()
        .flatMap(
            name ->
                Stream.of(Task.values())
                    .filter(task -> Learners.supports(name, task))
                    .map(task -> new Subject(name, task)));
  }

  Settings settings() {
    return Settings.of(Map.of("model.learner", learner, "model.task", task.name()));
  }

  Model create() {
    return Model.create(settings());
  }

  /** Its settings, with some values for keys that it may not have. */
  Settings settingsWith(Map<String, String> wanted) {
    Settings settings = settings();
    for (Setting<?> setting : Learners.settings(learner)) {
      if (wanted.containsKey(setting.key())) {
        settings = settings.with(setting.key(), wanted.get(setting.key()));
      }
    }
    return settings;
  }

  @Override
  public String toString() {
    return learner + "-" + task.name().toLowerCase(Locale.ROOT);
  }
}
