#include "harness/results/document.hpp"

#include <zlib.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <ctime>

#include <fmt/format.h>

#include "harness/build_info.hpp"
#include "harness/results/conversions.hpp"
#include "harness/system/isolation.hpp"
#include "harness/system/machine.hpp"

namespace graphbench {
namespace {

std::string executable_checksum() {
  const auto bytes = read_file(is_own_executable() ? "/proc/self/exe" : program_invocation_name);
  if (!bytes) return "unknown";
  return fmt::format("crc32:{:08x}",
                     crc32_z(0, reinterpret_cast<const Bytef*>(bytes->data()), bytes->size()));
}

std::string utc_now() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  gmtime_r(&now, &parts);
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%FT%TZ", &parts)};
}

Json load_average() {
  std::array<double, 3> load{};
  return getloadavg(load.data(), 3) == 3 ? Json(load) : Json();
}

}  // namespace

Json new_document(std::string_view kind, const std::string& command, const Topology& topology) {
  const Topology::Counts counts = topology.counts();
  return {{"schema_version", schema_version},
          {"kind", kind},
          {"context",
           {{"version", build_info::version},
            {"commit", build_info::commit},
            {"build_id", executable_checksum()},
            {"compiler", build_info::compiler},
            {"flags", build_info::flags},
            {"date", utc_now()},
            {"command", command},
            {"cpu", cpu_model()},
            {"kernel", kernel_release()},
            {"memory_bytes", physical_memory_bytes()},
            {"available_memory_bytes", available_memory_bytes()},
            {"cores", topology.allowed_cores()},
            {"cpus", topology.allowed_cpus().size()},
            {"topology",
             {{"packages", counts.packages},
              {"numa_nodes", counts.numa_nodes},
              {"cores", counts.cores},
              {"cpus", counts.cpus}}},
            {"cpu_quota", cpu_quota()},
            {"governor", frequency_governor(topology.allowed_cpus().front().id)},
            {"load_average", load_average()}}}};
}

}  // namespace graphbench
