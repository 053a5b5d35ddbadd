package cobol.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** An EXEC CICS or EXEC DLI command. The port reads and sets the fields among its options. */
public final class Command {
  public record Option(String name, List<Value> values) {}

  private final String verb;
  private final List<Option> options = new ArrayList<>();

  public Command(String verb) {
    this.verb = verb;
  }

  public String verb() {
    return verb;
  }

  public List<Option> options() {
    return List.copyOf(options);
  }

  public Command with(String name, Object... values) {
    options.add(new Option(name, Arrays.stream(values).map(Value::of).toList()));
    return this;
  }
}
