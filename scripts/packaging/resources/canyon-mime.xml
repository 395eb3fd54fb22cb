<?xml version="1.0" encoding="UTF-8"?>
<!-- Types and extensions that shared-mime-info lacks. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-mci">
    <comment>MCI script</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.mci"/>
  </mime-type>
  <mime-type type="video/x-mmm">
    <comment>Multimedia Movie</comment>
    <magic><match type="string" offset="0" value="RIFF"><match type="string" offset="8" value="RMMP"/></match></magic>
    <glob pattern="*.mmm"/>
  </mime-type>
  <mime-type type="application/x-msmediaview">
    <comment>Multimedia Viewer title</comment>
    <glob pattern="*.mvb"/>
  </mime-type>
  <mime-type type="application/x-cda">
    <comment>Audio CD track</comment>
    <glob pattern="*.cda"/>
  </mime-type>
  <mime-type type="audio/x-w64">
    <comment>Wave64 audio</comment>
    <glob pattern="*.w64"/>
  </mime-type>
  <mime-type type="audio/x-caf">
    <comment>Core Audio file</comment>
    <glob pattern="*.caf"/>
  </mime-type>
  <mime-type type="audio/x-wav"><glob pattern="*.wave"/></mime-type>
  <mime-type type="audio/mpeg"><glob pattern="*.mpa"/></mime-type>
  <mime-type type="audio/midi"><glob pattern="*.rmi"/><glob pattern="*.smf"/></mime-type>
  <mime-type type="video/x-ms-wmv"><glob pattern="*.wm"/></mime-type>
  <mime-type type="video/mpeg">
    <glob pattern="*.m1v"/><glob pattern="*.m2v"/><glob pattern="*.mp2v"/><glob pattern="*.mpv"/><glob pattern="*.mpv2"/>
  </mime-type>
</mime-info>
