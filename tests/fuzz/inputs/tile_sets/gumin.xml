<set unique="False"><tiles><tile name="a" symmetry="L" weight="0.5"/><tile name="b" symmetry="X"/></tiles>
<neighbors><neighbor left="a 1" right="b"/><neighbor left="b" right="b 0"/></neighbors>
<subsets><subset name="s"><tile name="b"/></subset></subsets></set>
