#include "harness/simulate/machine_file.hpp"

#include <cmath>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "harness/system/files.hpp"
#include "workloads/input_error.hpp"
#include "workloads/io/text/ascii.hpp"

namespace graphbench {
namespace {

constexpr std::uint64_t max_machine_cpus = 4096;
constexpr std::uint64_t max_total_cache_bytes = std::uint64_t{8} << 30;
constexpr std::size_t max_machine_file_bytes = 1 << 16;

struct ShapeField {
  const char* name;
  std::uint64_t Machine::*member;
  double least, most;
};

constexpr ShapeField shape_fields[] = {
    {"sockets", &Machine::sockets, 1, Machine::max_sockets},
    {"cores_per_socket", &Machine::cores_per_socket, 1, 1024},
    {"threads_per_core", &Machine::threads_per_core, 1, 8},
    {"l1_bytes", &Machine::l1_bytes, 512, 1 << 24},
    {"l2_bytes", &Machine::l2_bytes, 512, 1 << 28},
    {"l3_bytes", &Machine::l3_bytes, 512, 1U << 31},
};

const Json& required_field(const Json& record, const std::string& name) {
  if (record.contains(name)) return record.at(name);
  throw InputError(fmt::format("it lacks \"{}\"; --print-machine gives a whole file", name));
}

double bounded_field(const Json& record, const std::string& name, double least, double most,
                     bool is_whole) {
  const Json& field = required_field(record, name);
  if (field.is_number()) {
    const double value = field.get<double>();
    if (value >= least && value <= most && (!is_whole || value == std::floor(value))) return value;
  }
  throw InputError(fmt::format(
      "\"{}\" takes a {}number from {} to {}; not {}", name, is_whole ? "whole " : "", least, most,
      field.is_structured() ? field.type_name() : io::printable(field.dump())));
}

double constant_field(const Json& record, Constant constant) {
  const std::string name(constant_names.at(static_cast<std::size_t>(constant)));
  if (constant == Constant::tlb_entries) return bounded_field(record, name, 8, 1 << 16, true);
  if (constant == Constant::sibling_slowdown) return bounded_field(record, name, 0, 10, false);
  return bounded_field(record, name, 0.01, 1e9, false);
}

Machine parse_machine(const Json& record) {
  if (!record.is_object()) throw InputError("it is not a JSON object");
  Machine machine;
  const Json known = machine_record(machine);
  for (const auto& field : record.items()) {
    if (known.contains(field.key())) continue;
    throw InputError(fmt::format("a machine has no field \"{}\"; --print-machine shows them all",
                                 io::printable(field.key())));
  }
  if (!required_field(record, "name").is_string()) throw InputError("\"name\" takes a string");
  machine.name = record.at("name").get<std::string>();
  for (const auto& [name, member, least, most] : shape_fields) {
    machine.*member = static_cast<std::uint64_t>(bounded_field(record, name, least, most, true));
  }
  for (std::size_t index = 0; index < constant_names.size(); ++index) {
    machine.constants.values[index] = constant_field(record, static_cast<Constant>(index));
  }

  const std::uint64_t cores = machine.sockets * machine.cores_per_socket;
  if (cores * machine.threads_per_core > max_machine_cpus) {
    throw InputError(fmt::format("it has {} CPUs, and the most is {}",
                                 cores * machine.threads_per_core, max_machine_cpus));
  }
  if (cores * (machine.l1_bytes + machine.l2_bytes) + machine.sockets * machine.l3_bytes >
      max_total_cache_bytes) {
    throw InputError(fmt::format("its caches come to over {} GB", max_total_cache_bytes >> 30));
  }
  return machine;
}

}  // namespace

Json machine_record(const Machine& machine) {
  Json record = {{"name", machine.name}};
  for (const ShapeField& field : shape_fields) record[field.name] = machine.*field.member;
  for (std::size_t index = 0; index < constant_names.size(); ++index) {
    record[std::string(constant_names[index])] = machine.constants.values[index];
  }
  record["tlb_entries"] = static_cast<std::uint64_t>(machine.constants[Constant::tlb_entries]);
  return record;
}

Machine read_machine_file(const std::string& path) {
  const auto text = read_file(path, max_machine_file_bytes + 1);
  if (!text) {
    throw InputError(fmt::format("--machine takes paper, host or a file; cannot read '{}'", path));
  }
  if (text->size() > max_machine_file_bytes) {
    throw InputError(fmt::format("--machine: {} is too large for a machine", path));
  }
  try {
    return parse_machine(parse_json(*text));
  } catch (const InputError& failure) {
    throw InputError(fmt::format("--machine: {}: {}", path, failure.what()));
  }
}

}  // namespace graphbench
