// JSON for std::optional, and for the structs that list their fields (see fields.hpp).
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

#include <nlohmann/json.hpp>

#include "harness/results/fields.hpp"
#include "harness/results/json.hpp"

template <class T>
struct nlohmann::adl_serializer<std::optional<T>> {
  static void to_json(graphbench::Json& json, const std::optional<T>& value) {
    if (value) json = *value;
  }

  static void from_json(const graphbench::Json& json, std::optional<T>& value) {
    if (!json.is_null()) json.get_to(value.emplace());
  }
};

namespace graphbench {

struct FieldWriter {
  void operator()(std::string_view name, const auto& value) const {
    json[std::string(name)] = value;
  }

  template <class T>
  void operator()(std::string_view name, const Omittable<T>& field) const {
    if (field) (*this)(name, *field);
  }

  Json& json;
};

/// Throws Json::exception for a field that is missing, or of another type.
struct FieldReader {
  template <class T>
  void operator()(std::string_view name, T& value) const {
    const Json& field = json.at(std::string(name));
    if constexpr (std::is_same_v<T, std::uint64_t>) {
      value = field.get_ref<const std::uint64_t&>();  // `get` would convert -1 and 1.5.
    } else {
      field.get_to(value);
    }
  }

  template <class T>
  void operator()(std::string_view name, Omittable<T>& field) const {
    if (json.contains(std::string(name))) (*this)(name, field.emplace());
  }

  const Json& json;
};

template <class T>
concept HasFields = requires(T value, FieldWriter writer) { value.fields(writer); };

void to_json(Json& json, HasFields auto value) { value.fields(FieldWriter{json}); }
void from_json(const Json& json, HasFields auto& value) { value.fields(FieldReader{json}); }

}  // namespace graphbench
