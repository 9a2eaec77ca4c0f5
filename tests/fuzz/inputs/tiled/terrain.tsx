<tileset name="a" tilewidth="2" tileheight="2" tilecount="2" columns="2"><image source="a.png" width="4" height="2"/>
<transformations hflip="1" vflip="1" rotate="1"/><tile id="1" probability="0.1"/>
<wangsets><wangset name="Shore" type="corner"><wangcolor name="Water" color="#4286cc"/><wangcolor name="Sand" color="#eedaa0"/>
<wangtile tileid="0" wangid="0,1,0,1,0,1,0,1"/><wangtile tileid="1" wangid="0,1,0,1,0,1,0,2"/></wangset></wangsets></tileset>
