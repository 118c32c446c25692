#include "support/comm.h"

#include <algorithm>
#include <chrono>
#include <limits>
#include <new>
#include <thread>

#include "support/error.h"

namespace qlp {
namespace {

// MPI counts are ints.
constexpr std::size_t kLargestMessage = 1 << 30;

using Clock = std::chrono::steady_clock;

bool barrier_until(MPI_Comm comm, Clock::time_point deadline) {
  constexpr int kPollsBeforeSleeping = 1000;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(comm, &request);
  for (std::int64_t polls = 0; Clock::now() < deadline; ++polls) {
    int done = 0;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    if (done != 0) return true;
    if (polls > kPollsBeforeSleeping) std::this_thread::sleep_for(std::chrono::microseconds(200));
  }
  return false;
}

}  // namespace

Comm::Comm(MPI_Comm handle) : handle_(handle) {
  MPI_Comm_rank(handle, &rank_);
  MPI_Comm_size(handle, &size_);
}

void Comm::barrier() const {
  if (size_ > 1) barrier_until(handle_, Clock::time_point::max());
}

bool Comm::all_arrive_soon() const {
  return barrier_until(handle_, Clock::now() + std::chrono::seconds(10));
}

void Comm::agree(const std::function<void()>& work) const {
  // The first character says which kind of error the rest describes.
  std::string failure;
  try {
    work();
  } catch (const InputError& error) {
    failure = std::string("i") + error.what();
  } catch (const std::bad_alloc&) {
    failure = "eout of memory";
  } catch (const std::exception& error) {
    failure = std::string("e") + error.what();
  }
  barrier();
  const int first = size_ - max<std::int32_t>(failure.empty() ? 0 : size_ - rank_);
  if (first == size_) return;
  broadcast(failure, first);
  if (failure.front() == 'i') throw InputError("{}", failure.substr(1));
  throw Error("{}", failure.substr(1));
}

void Comm::on_root(const std::function<void()>& work) const {
  agree([&] {
    if (is_root()) work();
  });
}

void Comm::sum_over_lower_ranks(std::vector<std::int32_t>& values) const {
  MPI_Exscan(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_INT32_T, MPI_SUM,
             handle_);
  if (is_root()) std::fill(values.begin(), values.end(), 0);
}

void Comm::reduce(void* values, std::size_t count, MPI_Datatype type, MPI_Op op) const {
  if (size_ == 1) return;
  int item_size = 0;
  MPI_Type_size(type, &item_size);
  for (std::size_t done = 0; done < count; done += kLargestMessage) {
    MPI_Allreduce(MPI_IN_PLACE, static_cast<char*>(values) + done * item_size,
                  static_cast<int>(std::min(kLargestMessage, count - done)), type, op, handle_);
  }
}

void Comm::broadcast_bytes(void* bytes, std::size_t count, int root) const {
  for (std::size_t done = 0; done < count; done += kLargestMessage) {
    MPI_Bcast(static_cast<char*>(bytes) + done,
              static_cast<int>(std::min(kLargestMessage, count - done)), MPI_BYTE, root, handle_);
  }
}

std::vector<int> Comm::gather_starts(std::size_t count) const {
  const std::uint64_t mine = count;
  std::vector<std::uint64_t> counts(size_);
  MPI_Allgather(&mine, 1, MPI_UINT64_T, counts.data(), 1, MPI_UINT64_T, handle_);
  std::vector<int> starts{0};
  for (const std::uint64_t next : counts) {
    if (starts.back() + next > std::numeric_limits<int>::max()) {
      throw Error("cannot gather more than 2^31 values on one rank");
    }
    starts.push_back(starts.back() + static_cast<int>(next));
  }
  return starts;
}

void Comm::gather_items(const void* local, void* all, std::span<const int> starts,
                        int item_size) const {
  std::vector<int> counts(size_);
  for (int rank = 0; rank < size_; ++rank) counts[rank] = starts[rank + 1] - starts[rank];
  MPI_Datatype item = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(item_size, MPI_BYTE, &item);
  MPI_Type_commit(&item);
  MPI_Allgatherv(local, counts[rank_], item, all, counts.data(), starts.data(), item, handle_);
  MPI_Type_free(&item);
}

SubComm::SubComm(Comm parent, int colour) {
  MPI_Comm_split(parent.handle(), colour, parent.rank(), &handle_);
}

SubComm SubComm::same_machine(Comm parent) {
  MPI_Comm handle = MPI_COMM_NULL;
  MPI_Comm_split_type(parent.handle(), MPI_COMM_TYPE_SHARED, parent.rank(), MPI_INFO_NULL, &handle);
  return SubComm(handle);
}

SubComm::~SubComm() {
  MPI_Comm_free(&handle_);
}

}  // namespace qlp
