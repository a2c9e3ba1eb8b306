<NoReplyTimer xmlns="http://uri.etsi.org/ngn/params/xml/simservs/xcap">20</NoReplyTimer>
