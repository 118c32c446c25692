#pragma once

#include <cstddef>
#include <filesystem>

#include "plan/plan.h"

/// What the terminal says about the networks: each by itself, or for a large sweep in sum.
namespace qlp::cli {

/// A sweep of thousands should not bury the end of its log.
constexpr std::size_t kMostListed = 30;

/// Notes what the readers did. In a large sweep, networks that were read alike share a line.
void note_readings(const Plan& plan);

/// Prints the studies' tables, or for a large sweep one screen that counts their findings.
void print_summary(const std::filesystem::path& results, const Plan& plan);

}  // namespace qlp::cli
