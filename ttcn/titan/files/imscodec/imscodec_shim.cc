// Each process of the test system starts its own co-process at its first call, and talks to it over a socket pair.
// The co-process leaves when that socket closes. "imscodec titan" replaces this file.
//
// A frame is a length and that many octets, which hold items. An item is a length and that many octets too.
// A request's items are the function's name and its arguments. An answer's are a status, and the result or reason.

#include "imscodec_shim.hh"

#include <arpa/inet.h>
#include <dirent.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <set>
#include <stdexcept>

extern char** environ;

namespace imscodec {
namespace {

using Clock = std::chrono::steady_clock;
using Failure = std::runtime_error;

const size_t lengthSize = 4;
const size_t maxFrame = 64 << 20;
const long defaultTimeout = 30;  // seconds
const long maxTimeout = 86400;

std::string item(const void* data, size_t size) {
  uint32_t length = htonl(size);
  return std::string(reinterpret_cast<const char*>(&length), lengthSize).append(static_cast<const char*>(data), size);
}

std::string item(const std::string& text) { return item(text.data(), text.size()); }

size_t lengthAt(const std::string& octets, size_t offset) {
  uint32_t length;
  memcpy(&length, octets.data() + offset, lengthSize);
  return ntohl(length);
}

std::string program() {
  const char* name = getenv("IMSCODEC");
  return name && *name ? name : "imscodec";
}

long timeout() {
  const char* text = getenv("IMSCODEC_TIMEOUT");
  if (!text || !*text) return defaultTimeout;
  char* end;
  long seconds = strtol(text, &end, 10);
  if (*end || seconds < 1 || seconds > maxTimeout) {
    throw Failure("needs an IMSCODEC_TIMEOUT from 1 to " + std::to_string(maxTimeout) + " seconds");
  }
  return seconds;
}

// Without this the co-process would keep Titan's sockets and files open.
void closeAllButStandard(posix_spawn_file_actions_t* actions) {
  DIR* descriptors = opendir("/dev/fd");
  if (!descriptors) return;
  while (const dirent* entry = readdir(descriptors)) {
    int fd = atoi(entry->d_name);
    if (fd > STDERR_FILENO && fd != dirfd(descriptors)) posix_spawn_file_actions_addclose(actions, fd);
  }
  closedir(descriptors);
}

struct Answer {
  std::string status, data;
};

class CoProcess {
 public:
  // After a Failure the co-process is gone, and the next call starts another.
  Answer call(const Module& module, const std::string& request) {
    try {
      // After a fork, the socket and the co-process are the parent's.
      if (owner_ != getpid()) forget();
      if (socket_ < 0) start();
      if (!opened_.count(&module)) open(module);
      return exchange(request);
    } catch (const Failure& failure) {
      throw Failure("the co-process \"" + program() + "\" " + failure.what() + stop());
    }
  }

 private:
  void start() {
    timeout_ = timeout();
    int pair[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair) != 0) {
      throw Failure(std::string("has no socket: ") + strerror(errno));
    }
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, pair[1], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, pair[1], STDOUT_FILENO);
    closeAllButStandard(&actions);
    std::string name = program();
    const char* arguments[] = {name.c_str(), "titan", "--serve", nullptr};
    pid_t child;
    int error = posix_spawnp(&child, arguments[0], &actions, nullptr, const_cast<char**>(arguments), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(pair[1]);
    socket_ = pair[0];
    owner_ = getpid();
    if (error) {
      throw Failure(std::string("cannot be started: ") + strerror(error) +
                    "; put imscodec on the PATH, or its path in IMSCODEC");
    }
    child_ = child;
  }

  void open(const Module& module) {
    Answer answer = exchange(item("open") + item(module.name));
    if (answer.status != "ok" || answer.data != static_cast<const char*>(module.fingerprint)) {
      throw Failure(std::string("does not match the module ") + module.name +
                    "; run \"imscodec titan DIR\" with that program, and make again");
    }
    opened_.insert(&module);
  }

  Answer exchange(const std::string& request) {
    deadline_ = Clock::now() + std::chrono::seconds(timeout_);
    write(item(request));
    size_t size = lengthAt(read(lengthSize), 0);
    if (size < 2 * lengthSize || size > maxFrame) throw Failure("sent something that is no answer");
    std::string frame = read(size);
    size_t statusSize = lengthAt(frame, 0);
    size_t itemsSize = size - 2 * lengthSize;
    if (statusSize > itemsSize || lengthAt(frame, lengthSize + statusSize) != itemsSize - statusSize) {
      throw Failure("sent something that is no answer");
    }
    return {frame.substr(lengthSize, statusSize), frame.substr(2 * lengthSize + statusSize)};
  }

  void write(const std::string& octets) {
    for (size_t done = 0; done < octets.size();) {
      done += progress(send(socket_, &octets[done], octets.size() - done, MSG_DONTWAIT | MSG_NOSIGNAL), POLLOUT);
    }
  }

  std::string read(size_t size) {
    std::string octets(size, '\0');
    for (size_t done = 0; done < size;) {
      done += progress(recv(socket_, &octets[done], size - done, MSG_DONTWAIT), POLLIN);
    }
    return octets;
  }

  // Returns the octets that a send or recv moved. If it would have blocked, this waits for the event.
  size_t progress(ssize_t moved, short event) {
    if (moved > 0) return moved;
    if (moved == 0 || (errno != EAGAIN && errno != EINTR)) throw Failure("has ended");
    long left = std::chrono::duration_cast<std::chrono::milliseconds>(deadline_ - Clock::now()).count();
    if (left <= 0) throw Failure("gave no answer within " + std::to_string(timeout_) + " s (IMSCODEC_TIMEOUT)");
    pollfd awaited = {socket_, event, 0};
    poll(&awaited, 1, left);
    return 0;
  }

  // Ends and reaps the co-process, and tells its exit status if it left by itself.
  std::string stop() {
    int status = 0;
    // Titan's host controller reaps any child, after which the id may be another's.
    pid_t reaped = child_ ? waitpid(child_, &status, WNOHANG) : -1;
    if (reaped == 0) {
      kill(child_, SIGKILL);
      do reaped = waitpid(child_, &status, 0);
      while (reaped < 0 && errno == EINTR);
    }
    forget();
    return reaped > 0 && WIFEXITED(status) ? " (exit status " + std::to_string(WEXITSTATUS(status)) + ")" : "";
  }

  void forget() {
    if (socket_ >= 0) close(socket_);
    *this = CoProcess();
  }

  pid_t owner_ = 0, child_ = 0;
  int socket_ = -1;
  long timeout_ = 0;
  Clock::time_point deadline_;
  std::set<const Module*> opened_;
};

CoProcess coProcess;

}  // namespace

Call::Call(const Module& module, const char* function)
    : module_(module), function_(function), request_(item(function)) {}

void Call::put(const char* name, const OCTETSTRING& value, const TTCN_Typedescriptor_t&) {
  if (!value.is_bound()) refuseUnbound(name, "");
  add(static_cast<const unsigned char*>(value), value.lengthof());
}

void Call::add(const void* data, size_t size) {
  if (request_.size() + lengthSize + size > maxFrame) {
    fail("the arguments pass the limit of " + std::to_string(maxFrame) + " octets");
  }
  request_ += item(data, size);
}

// Returns the answer's status, and keeps its data.
std::string Call::exchange() {
  try {
    Answer answer = coProcess.call(module_, request_);
    result_.swap(answer.data);
    errno = 0;  // or Titan would add its text to the next error
    return answer.status;
  } catch (const Failure& failure) {
    fail(failure.what());
  }
}

void Call::run() {
  if (exchange() != "ok") fail(result_);
}

bool Call::attempt(UNIVERSAL_CHARSTRING& reason) {
  std::string status = exchange();
  if (status == "refused") {
    reason.decode_utf8(result_.size(), reinterpret_cast<const unsigned char*>(result_.data()));
    return false;
  }
  if (status != "ok") fail(result_);
  reason = "";
  return true;
}

void Call::get(OCTETSTRING& value, const TTCN_Typedescriptor_t&) {
  value = OCTETSTRING(result_.size(), reinterpret_cast<const unsigned char*>(result_.data()));
}

// Names the first field that Titan logs as unbound.
void Call::refuseUnbound(const char* name, const CHARSTRING& logged) const {
  std::string text = static_cast<const char*>(logged);
  size_t end = text.find(" := <unbound>");
  if (end == std::string::npos) fail(std::string(name) + " is unbound, or has an unbound element");
  size_t start = text.rfind(' ', end - 1) + 1;
  fail(std::string(name) + " has the unbound field " + text.substr(start, end - start));
}

void Call::fail(const std::string& reason) const {
  errno = 0;
  TTCN_error("imscodec: %s: %s", function_, reason.c_str());
}

}  // namespace imscodec
