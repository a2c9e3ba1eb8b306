<cp:rule id="busy"><cp:conditions><busy/></cp:conditions><cp:actions><ss:forward-to><ss:target>sip:mail@ims.example.org</ss:target></ss:forward-to></cp:actions></cp:rule>
