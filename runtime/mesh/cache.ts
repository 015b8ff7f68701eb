/** Wraps `derive` so that it runs once for each key, for as long as the key lives. */
export function remembered<Key extends object, Value>(
  derive: (key: Key) => Value,
): (key: Key) => Value {
  const values = new WeakMap<Key, Value>();
  return (key: Key): Value => {
    const value = values.get(key) ?? derive(key);
    values.set(key, value);
    return value;
  };
}
