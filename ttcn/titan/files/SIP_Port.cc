// The UDP socket behind Transport.SIP_Port.

#include "SIP_Port.hh"

#include <netdb.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <string>

namespace Transport {
namespace {

struct Address {
  sockaddr_storage storage;
  socklen_t size = sizeof storage;

  sockaddr* get() { return reinterpret_cast<sockaddr*>(&storage); }
};

Address addressOf(const Endpoint& endpoint) {
  const char* host = endpoint.host();
  int port = endpoint.portNumber();
  addrinfo hints = {};
  hints.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV;
  addrinfo* found;
  if (port < 0 || port > 65535 || getaddrinfo(host, std::to_string(port).c_str(), &hints, &found) != 0) {
    TTCN_error("Expected an IP address and a port, found %s and %d.", host, port);
  }
  Address address;
  address.size = found->ai_addrlen;
  memcpy(&address.storage, found->ai_addr, address.size);
  freeaddrinfo(found);
  return address;
}

Endpoint endpointOf(Address& address) {
  char host[NI_MAXHOST] = "", port[NI_MAXSERV] = "";
  getnameinfo(address.get(), address.size, host, sizeof host, port, sizeof port, NI_NUMERICHOST | NI_NUMERICSERV);
  return Endpoint(host, atoi(port));
}

}  // namespace

void SIP__Port::outgoing_send(const Endpoint& local) {
  user_unmap(NULL);
  Address address = addressOf(local);
  socket_ = socket(address.storage.ss_family, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  if (socket_ < 0) TTCN_error("Cannot make a UDP socket.");
  Handler_Add_Fd_Read(socket_);
  if (bind(socket_, address.get(), address.size) != 0 || getsockname(socket_, address.get(), &address.size) != 0) {
    TTCN_error("Cannot listen at %s, port %d.", static_cast<const char*>(local.host()), int(local.portNumber()));
  }
  incoming_message(endpointOf(address));
}

void SIP__Port::user_unmap(const char*) {
  if (socket_ < 0) return;
  Handler_Remove_Fd_Read(socket_);
  close(socket_);
  socket_ = -1;
}

void SIP__Port::outgoing_send(const Datagram& datagram) {
  OCTETSTRING octets = f__pack(datagram.content());
  Address peer = addressOf(datagram.peer());
  if (sendto(socket_, static_cast<const unsigned char*>(octets), octets.lengthof(), 0, peer.get(), peer.size) < 0) {
    TTCN_error("Cannot send to %s.", static_cast<const char*>(datagram.peer().host()));
  }
}

void SIP__Port::Handle_Fd_Event_Readable(int) {
  unsigned char octets[65536];
  Address peer;
  ssize_t size = recvfrom(socket_, octets, sizeof octets, MSG_DONTWAIT, peer.get(), &peer.size);
  if (size >= 0) {
    incoming_message(f__unpack(endpointOf(peer), OCTETSTRING(size, octets)));
  } else if (errno != EAGAIN && errno != EINTR) {
    TTCN_error("Cannot receive.");
  }
}

}  // namespace Transport
