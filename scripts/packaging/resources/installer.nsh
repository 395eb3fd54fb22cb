; Puts `canyon` in a folder that is already on the PATH, which is safer than rewriting the PATH.
!macro customInstall
  FileOpen $0 "$WINDIR\canyon.cmd" w
  FileWrite $0 '@"$INSTDIR\resources\canyon.cmd" %*$\r$\n'
  FileClose $0
!macroend

!macro customUnInstall
  Delete "$WINDIR\canyon.cmd"
!macroend
