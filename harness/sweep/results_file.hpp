// Where a sweep's document goes, and how an unfinished one is taken up again.
#pragma once

#include <string>

#include "harness/json.hpp"

namespace graphbench {

struct Destination {
  std::string path;  // Empty for standard output.
  bool resume = false;
  bool overwrite = false;
};

/// The document to go on with: `fresh`, or with `resume` the one in the file. Changes no file.
/// Throws InputError if that would lose the file's results, or mix them with unlike ones.
Json starting_document(const Destination& destination, Json fresh);

/// Makes sure, before anything runs, that the file can be written. Throws InputError.
void reserve(const Destination& destination, const Json& document);

/// After each run. Does nothing for a stream. Throws std::system_error.
void checkpoint(const Destination& destination, const Json& document);

/// At the end. Throws std::system_error.
void deliver(const Destination& destination, const Json& document);

}  // namespace graphbench
