#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "formats/containers/source.h"

/// Compressed streams and archives in memory, through libarchive. A build without it refuses them.
namespace qlp {

struct ArchiveMember {
  std::string name;
  std::int64_t size = 0;
};

/// The regular files in a zip, 7z or tar archive.
std::vector<ArchiveMember> list_members(const Source& source);

/// What a member holds. A network is watched by `check_growth`; a part of a format is not.
enum class MemberKind { kNetwork, kPart };

/// Passes the name and the bytes of each member that is `wanted` to `take`, in one pass.
void extract_members(Source& source, MemberKind kind,
                     const std::function<bool(const std::string&)>& wanted,
                     const std::function<void(const std::string&, std::string)>& take);
/// Fails if there is none of that name.
std::string extract_member(Source& source, MemberKind kind, const std::string& name);

/// The content of a bzip2, xz or zstd stream.
std::string decompressed(Source& source);

/// "zip", "bzip2" and so on.
const char* packing_name(Content content);

}  // namespace qlp
