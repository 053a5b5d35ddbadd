package cobol.runtime;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** As much of JSON as records use: objects, lists, strings and numbers. */
final class Json {
  private static final String ESCAPED = "\"\\\b\f\n\r\t";
  private static final String ESCAPES = "\"\\bfnrt";

  private final String text;
  private int at;

  private Json(String text) {
    this.text = text;
  }

  static Object parse(String text) {
    Json reader = new Json(text);
    Object value = reader.value();
    if (!text.substring(reader.at).isBlank()) {
      throw reader.fault();
    }
    return value;
  }

  static String write(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> write(entry.getKey()) + ":" + write(entry.getValue()))
          .collect(Collectors.joining(",", "{", "}"));
    }
    if (value instanceof List<?> list) {
      return list.stream().map(Json::write).collect(Collectors.joining(",", "[", "]"));
    }
    return value.toString().chars().mapToObj(Json::escaped).collect(Collectors.joining("", "\"", "\""));
  }

  private static String escaped(int character) {
    int known = ESCAPED.indexOf(character);
    if (known >= 0) {
      return "\\" + ESCAPES.charAt(known);
    }
    return character < ' ' ? String.format("\\u%04x", character) : String.valueOf((char) character);
  }

  private Object value() {
    if (take('{')) {
      Map<String, Object> map = new LinkedHashMap<>();
      while (hasMore('}', map.isEmpty())) {
        expect('"');
        String name = string();
        expect(':');
        map.put(name, value());
      }
      return map;
    }
    if (take('[')) {
      List<Object> list = new ArrayList<>();
      while (hasMore(']', list.isEmpty())) {
        list.add(value());
      }
      return list;
    }
    return take('"') ? string() : number();
  }

  private boolean hasMore(char closer, boolean isFirst) {
    if (take(closer)) {
      return false;
    }
    if (!isFirst) {
      expect(',');
    }
    return true;
  }

  private BigDecimal number() {
    int start = at;
    while (at < text.length() && "+-.0123456789eE".indexOf(text.charAt(at)) >= 0) {
      at++;
    }
    if (at == start) {
      throw fault();
    }
    return new BigDecimal(text.substring(start, at));
  }

  private String string() {
    StringBuilder result = new StringBuilder();
    for (char character = next(); character != '"'; character = next()) {
      result.append(character == '\\' ? unescaped(next()) : character);
    }
    return result.toString();
  }

  private char unescaped(char escape) {
    if (escape == 'u') {
      return (char) Integer.parseInt(new String(new char[] {next(), next(), next(), next()}), 16);
    }
    int known = ESCAPES.indexOf(escape);
    return known < 0 ? escape : ESCAPED.charAt(known);
  }

  private char next() {
    if (at >= text.length()) {
      throw fault();
    }
    return text.charAt(at++);
  }

  private boolean take(char wanted) {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    boolean isThere = at < text.length() && text.charAt(at) == wanted;
    at += isThere ? 1 : 0;
    return isThere;
  }

  private void expect(char wanted) {
    if (!take(wanted)) {
      throw fault();
    }
  }

  private IllegalArgumentException fault() {
    return new IllegalArgumentException("unexpected JSON at character " + at);
  }
}
