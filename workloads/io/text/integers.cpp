#include "workloads/io/text/integers.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <string>

#include "workloads/io/text/ascii.hpp"

namespace graphbench::io {
namespace {

// The value is `digits` times ten to the power `scale`.
struct Decimal {
  bool negative = false;
  std::string digits;  // Without leading or trailing zeros, so empty for 0.
  std::int64_t scale = 0;
  bool rounded = false;
  bool may_be_thousands = false;  // 1.000 is one in some countries and a thousand in others.

  bool is_integer() const {
    return !rounded && !may_be_thousands && (digits.empty() || scale >= 0);
  }
};

bool take(std::string_view& text, char c) {
  const bool found = !text.empty() && to_lower(text.front()) == c;
  if (found) text.remove_prefix(1);
  return found;
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits(text.begin(), std::ranges::find_if_not(text, is_digit));
  text.remove_prefix(digits.size());
  return digits;
}

std::optional<Decimal> parse_decimal(std::string_view text) {
  const bool negative = take(text, '-');
  if (!negative) take(text, '+');
  const std::string_view whole = take_digits(text);
  if (whole.empty()) return std::nullopt;
  const bool has_point = take(text, '.');
  const std::string_view fraction = take_digits(text);

  const bool may_be_thousands =
      text.empty() && fraction.size() == 3 && whole.size() <= 3 && whole.front() != '0';

  std::int64_t exponent = 0;
  if (take(text, 'e')) {
    const bool shrinks = take(text, '-');
    // With neither a point nor a sign, 12e3 is more likely a hexadecimal name.
    if (!shrinks && !take(text, '+') && !has_point) return std::nullopt;
    const std::string_view magnitude = take_digits(text);
    if (magnitude.empty() || magnitude.size() > 3) return std::nullopt;
    for (const char digit : magnitude) exponent = 10 * exponent + (digit - '0');
    if (shrinks) exponent = -exponent;
  }
  if (!text.empty()) return std::nullopt;

  Decimal number{negative, std::string(whole).append(fraction), exponent - std::ssize(fraction)};
  number.may_be_thousands = may_be_thousands;
  // A short form such as 1.5e+07 is how R writes a round number exactly.
  number.rounded = fraction.size() >= 4 && number.scale > 0;
  number.digits.erase(0, number.digits.find_first_not_of('0'));
  for (; number.digits.ends_with('0'); ++number.scale) number.digits.pop_back();
  return number;
}

}  // namespace

std::optional<std::int64_t> parse_integer(std::string_view text) {
  std::int64_t value = 0;
  if (parse_canonical_integer(text, value)) return value;

  const auto number = parse_decimal(text);
  if (!number || !number->is_integer()) return std::nullopt;
  if (number->digits.empty()) return 0;
  std::string plain = number->negative ? "-" : "";
  plain.append(number->digits).append(static_cast<std::size_t>(number->scale), '0');
  if (!parse_canonical_integer(plain, value)) return std::nullopt;
  return value;
}

bool is_number(std::string_view text) { return parse_decimal(text).has_value(); }

bool is_integer(std::string_view text) {
  const auto number = parse_decimal(text);
  return number && number->is_integer();
}

bool is_fraction_or_date(std::string_view cell) {
  if (is_number(cell)) return !is_integer(cell);
  if (std::ranges::count(cell, ':') > 3) return false;  // A MAC address starts as a time does.
  std::string shape(cell.substr(0, 10));
  std::ranges::replace_if(shape, is_digit, '0');
  constexpr std::array dates = {"0000-00-00", "0000/00/00", "00-00-0000", "00.00.0000", "00/00/00",
                                "00/0/00",    "0/00/00",    "0/0/00",     "00:00",      "0:00"};
  return (std::ranges::count(shape, ',') == 1 && skip_any(shape, "-0,").empty()) ||
         std::ranges::any_of(dates, [&](const char* date) { return shape.starts_with(date); });
}

bool is_rounded(std::string_view text) {
  const auto number = parse_decimal(text);
  return number && number->rounded;
}

}  // namespace graphbench::io
