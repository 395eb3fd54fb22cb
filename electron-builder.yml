# Run through `npm run dist` (scripts/packaging), which adds the runtime and the Linux launcher.
appId: org.canyon.player
productName: Canyon
copyright: The Canyon project
directories:
  output: release
  buildResources: scripts/packaging/resources
publish: null

# Every addon is Node-API, so one build serves Node and Electron.
npmRebuild: false
# Worker threads, addons and their libraries are loaded from real files, and users copy the examples.
asar: false
electronLanguages: [en-US, en]
afterPack: scripts/packaging/after-pack.mjs

electronFuses:
  # The audio helper and the installed `canyon run` are this program running as Node.
  runAsNode: true
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  loadBrowserProcessSpecificV8Snapshot: false
  resetAdHocDarwinSignature: true

files:
  - '{assets,dist,docs}/**'
  - '{bin/canyon.mjs,LICENSE,README.md,THIRD-PARTY-NOTICES.md}'
  - '!**/*.map'
  - '!dist/types'
  - '!node_modules' # after-pack.mjs copies the parts that are needed

mac:
  target: dmg
  category: public.app-category.music
  icon: assets/icons/icon.png
  extraResources: { from: scripts/packaging/resources/canyon, to: canyon }
  extendInfo:
    NSMicrophoneUsageDescription: Canyon records sound when you ask it to.
    NSCameraUsageDescription: Canyon shows a camera in its overlay device when you ask it to.
  entitlements: scripts/packaging/resources/entitlements.plist
  entitlementsInherit: scripts/packaging/resources/entitlements.plist
  fileAssociations: &associations
    - name: Canyon.Sound
      description: Sound
      role: Viewer
      ext: [wav, wave, mp3, mp2, mpa, aac, m4a, m4b, flac, ogg, oga, opus, spx, wma, aif, aiff, aifc, au, snd, voc, w64, caf, ape, wv, tta, mpc, ac3, dts, amr, mka]
    - name: Canyon.MIDI
      description: MIDI song
      role: Viewer
      ext: [mid, midi, rmi, kar, smf]
    - name: Canyon.Disc
      description: Audio CD
      role: Viewer
      ext: [cue, cda]
    - name: Canyon.Movie
      description: Movie
      role: Viewer
      ext: [avi, mmm, fli, flc, mpg, mpeg, mpe, m1v, m2v, mp2v, mpv, mpv2, vob, ts, m2ts, mp4, m4v, mov, qt, 3gp, mkv, webm, ogv, wmv, wm, asf, flv, smk, bik, gif]
    - name: Canyon.Playlist
      description: Playlist
      role: Editor
      ext: [m3u, m3u8, pls]
    - name: Canyon.Title
      description: Multimedia title
      role: Viewer
      ext: [mvb, hlp]
    - name: Canyon.Script
      description: MCI script
      role: Editor
      ext: [mci]

win:
  target: nsis
  icon: assets/icons/icon.png
  extraResources: { from: scripts/packaging/resources/canyon.cmd, to: canyon.cmd }
  fileAssociations: *associations

nsis:
  # electron-builder registers file associations only in an install for all users.
  perMachine: true
  include: scripts/packaging/resources/installer.nsh

linux:
  target: [deb, AppImage]
  executableName: canyon
  syncDesktopName: true
  icon: assets/icons/sizes
  category: AudioVideo;Audio;Video;Player
  synopsis: Scriptable media player
  maintainer: The Canyon project
  desktop:
    entry:
      GenericName: Media Player
      Keywords: MCI;MIDI;karaoke;CD;movie;music;
  # Linux associates types, not extensions. resources/canyon-mime.xml adds those the system does not know.
  mimeTypes: [audio/x-wav, audio/vnd.wave, audio/mpeg, audio/mp2, audio/aac, audio/mp4, audio/x-m4b, audio/flac, audio/ogg, audio/x-vorbis+ogg, audio/x-flac+ogg, audio/x-opus+ogg, audio/x-speex+ogg, audio/x-speex, audio/x-ms-wma, audio/x-aiff, audio/x-aifc, audio/basic, audio/x-voc, audio/x-w64, audio/x-caf, audio/x-ape, audio/x-wavpack, audio/x-tta, audio/x-musepack, audio/ac3, audio/vnd.dts, audio/AMR, audio/x-matroska, audio/midi, application/x-cue, application/x-cda, video/x-msvideo, video/vnd.avi, video/x-mmm, video/x-flic, video/mpeg, video/mp2t, video/mp4, video/quicktime, video/3gpp, video/x-matroska, video/webm, video/ogg, video/x-theora+ogg, video/x-ms-wmv, application/vnd.ms-asf, video/x-flv, video/vnd.radgamettools.smacker, video/vnd.radgamettools.bink, image/gif, audio/x-mpegurl, application/vnd.apple.mpegurl, audio/x-scpls, application/winhlp, application/x-msmediaview, text/x-mci,
    # What `file` calls some of them. xdg-open asks it where there is no desktop environment.
    audio/mid, audio/x-m4a, audio/x-hx-aac-adts, video/x-fli, video/x-flc, video/x-m4v, video/x-ms-asf, application/winhelp, application/x-winhelp]

deb:
  packageCategory: video
  depends: [libgtk-3-0, libnss3, libgbm1, libasound2, libstdc++6, shared-mime-info]
  recommends: [libasound2-plugins | pipewire-alsa, libcdio19, desktop-file-utils]
  afterInstall: scripts/packaging/resources/after-install.sh
  afterRemove: scripts/packaging/resources/after-remove.sh
  fpm: [scripts/packaging/resources/canyon-mime.xml=/usr/share/mime/packages/canyon.xml]
