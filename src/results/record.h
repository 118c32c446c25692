#pragma once

#include <map>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace qlp {

/// What a task produces: named arrays of plain values.
class Record {
 public:
  /// Takes a vector, array or string.
  template <typename Container>
  void put(const std::string& name, const Container& values) {
    using Value = typename Container::value_type;
    static_assert(std::is_trivially_copyable_v<Value>);
    fields_[name].assign(reinterpret_cast<const char*>(values.data()),
                         values.size() * sizeof(Value));
  }

  /// `T` is the type that was put.
  template <typename T>
  std::vector<T> get(const std::string& name) const {
    const std::string& bytes = text(name);
    std::vector<T> values(bytes.size() / sizeof(T));
    bytes.copy(reinterpret_cast<char*>(values.data()), values.size() * sizeof(T));
    return values;
  }
  const std::string& text(const std::string& name) const { return fields_.at(name); }

  bool has(const std::string& name) const { return fields_.contains(name); }

  /// Compressed, in this machine's byte order.
  std::string pack() const;
  static Record unpack(std::string_view packed);

 private:
  std::map<std::string, std::string> fields_;
};

}  // namespace qlp
