package cobol.runtime;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** The parts that make up a group's value, by their names in JSON. Views and FILLER are not among them. */
public final class Members {
  final Map<String, Supplier<Part>> parts = new LinkedHashMap<>();

  Members() {}

  /** Each is looked up when it is needed, since a counter before it may move it. */
  public void add(String name, Supplier<Part> part) {
    parts.put(name, part);
  }

  public void remove(String name) {
    parts.remove(name);
  }
}
