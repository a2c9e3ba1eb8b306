#ifndef SIP_PORT_HH
#define SIP_PORT_HH

#include "Transport.hh"

namespace Transport {

class SIP__Port : public SIP__Port_BASE {
 public:
  explicit SIP__Port(const char* name = NULL) : SIP__Port_BASE(name) {}

 protected:
  void user_map(const char*) {}
  void user_unmap(const char*);
  void outgoing_send(const Endpoint& local);
  void outgoing_send(const Datagram& datagram);

 private:
  void Handle_Fd_Event_Readable(int);

  int socket_ = -1;
};

}  // namespace Transport

#endif
