// Messages
export const MCI_OPEN = 0x803;
export const MCI_CLOSE = 0x804;
export const MCI_ESCAPE = 0x805;
export const MCI_PLAY = 0x806;
export const MCI_SEEK = 0x807;
export const MCI_STOP = 0x808;
export const MCI_PAUSE = 0x809;
export const MCI_INFO = 0x80a;
export const MCI_GETDEVCAPS = 0x80b;
export const MCI_SPIN = 0x80c;
export const MCI_SET = 0x80d;
export const MCI_STEP = 0x80e;
export const MCI_RECORD = 0x80f;
export const MCI_SYSINFO = 0x810;
export const MCI_BREAK = 0x811;
export const MCI_SAVE = 0x813;
export const MCI_STATUS = 0x814;
export const MCI_CUE = 0x830;
export const MCI_REALIZE = 0x840;
export const MCI_WINDOW = 0x841;
export const MCI_PUT = 0x842;
export const MCI_WHERE = 0x843;
export const MCI_FREEZE = 0x844;
export const MCI_UNFREEZE = 0x845;
export const MCI_LOAD = 0x850;
export const MCI_CUT = 0x851;
export const MCI_COPY = 0x852;
export const MCI_PASTE = 0x853;
export const MCI_UPDATE = 0x854;
export const MCI_RESUME = 0x855;
export const MCI_DELETE = 0x856;
export const MCI_OPEN_DRIVER = 0x801;
export const MCI_CLOSE_DRIVER = 0x802;
export const MCI_CAPTURE = 0x870;
export const MCI_MONITOR = 0x871;
export const MCI_RESERVE = 0x872;
export const MCI_SETAUDIO = 0x873;
export const MCI_SIGNAL = 0x875;
export const MCI_SETVIDEO = 0x876;
export const MCI_LIST = 0x878;
export const MCI_UNDO = 0x879;
export const MCI_CONFIGURE = 0x87a;
export const MCI_RESTORE = 0x87b;
export const MCI_SOUND = 0x812;

// Flags
export const MCI_NOTIFY = 1;
export const MCI_WAIT = 2;
export const MCI_FROM = 4;
export const MCI_TO = 8;
export const MCI_TRACK = 0x10;
export const MCI_OPEN_SHAREABLE = 0x100;
export const MCI_OPEN_ELEMENT = 0x200;
export const MCI_OPEN_ALIAS = 0x400;
export const MCI_OPEN_ELEMENT_ID = 0x800;
export const MCI_OPEN_TYPE_ID = 0x1000;
export const MCI_OPEN_TYPE = 0x2000;
export const MCI_SEEK_TO_START = 0x100;
export const MCI_SEEK_TO_END = 0x200;
export const MCI_STATUS_ITEM = 0x100;
export const MCI_STATUS_START = 0x200;
export const MCI_INFO_PRODUCT = 0x100;
export const MCI_INFO_FILE = 0x200;
export const MCI_INFO_MEDIA_UPC = 0x400;
export const MCI_INFO_MEDIA_IDENTITY = 0x800;
export const MCI_INFO_NAME = 0x1000;
export const MCI_INFO_COPYRIGHT = 0x2000;
export const MCI_GETDEVCAPS_ITEM = 0x100;
export const MCI_SYSINFO_QUANTITY = 0x100;
export const MCI_SYSINFO_OPEN = 0x200;
export const MCI_SYSINFO_NAME = 0x400;
export const MCI_SYSINFO_INSTALLNAME = 0x800;
export const MCI_SET_DOOR_OPEN = 0x100;
export const MCI_SET_DOOR_CLOSED = 0x200;
export const MCI_SET_TIME_FORMAT = 0x400;
export const MCI_SET_AUDIO = 0x800;
export const MCI_SET_VIDEO = 0x1000;
export const MCI_SET_ON = 0x2000;
export const MCI_SET_OFF = 0x4000;
export const MCI_BREAK_KEY = 0x100;
export const MCI_BREAK_HWND = 0x200;
export const MCI_BREAK_OFF = 0x400;
export const MCI_RECORD_INSERT = 0x100;
export const MCI_RECORD_OVERWRITE = 0x200;
export const MCI_SAVE_FILE = 0x100;
export const MCI_LOAD_FILE = 0x100;
export const MCI_TEST = 0x20;
export const MCI_SOUND_NAME = 0x100;

// Items of status
export const MCI_STATUS_LENGTH = 1;
export const MCI_STATUS_POSITION = 2;
export const MCI_STATUS_NUMBER_OF_TRACKS = 3;
export const MCI_STATUS_MODE = 4;
export const MCI_STATUS_MEDIA_PRESENT = 5;
export const MCI_STATUS_TIME_FORMAT = 6;
export const MCI_STATUS_READY = 7;
export const MCI_STATUS_CURRENT_TRACK = 8;

// Items of capability
export const MCI_GETDEVCAPS_CAN_RECORD = 1;
export const MCI_GETDEVCAPS_HAS_AUDIO = 2;
export const MCI_GETDEVCAPS_HAS_VIDEO = 3;
export const MCI_GETDEVCAPS_DEVICE_TYPE = 4;
export const MCI_GETDEVCAPS_USES_FILES = 5;
export const MCI_GETDEVCAPS_COMPOUND_DEVICE = 6;
export const MCI_GETDEVCAPS_CAN_EJECT = 7;
export const MCI_GETDEVCAPS_CAN_PLAY = 8;
export const MCI_GETDEVCAPS_CAN_SAVE = 9;

// Modes
export const MCI_MODE_NOT_READY = 524;
export const MCI_MODE_STOP = 525;
export const MCI_MODE_PLAY = 526;
export const MCI_MODE_RECORD = 527;
export const MCI_MODE_SEEK = 528;
export const MCI_MODE_PAUSE = 529;
export const MCI_MODE_OPEN = 530;

// Time formats
export const MCI_FORMAT_MILLISECONDS = 0;
export const MCI_FORMAT_HMS = 1;
export const MCI_FORMAT_MSF = 2;
export const MCI_FORMAT_FRAMES = 3;
export const MCI_FORMAT_SMPTE_24 = 4;
export const MCI_FORMAT_SMPTE_25 = 5;
export const MCI_FORMAT_SMPTE_30 = 6;
export const MCI_FORMAT_SMPTE_30DROP = 7;
export const MCI_FORMAT_BYTES = 8;
export const MCI_FORMAT_SAMPLES = 9;
export const MCI_FORMAT_TMSF = 10;

// Device types
export const MCI_DEVTYPE_VCR = 513;
export const MCI_DEVTYPE_VIDEODISC = 514;
export const MCI_DEVTYPE_OVERLAY = 515;
export const MCI_DEVTYPE_CD_AUDIO = 516;
export const MCI_DEVTYPE_DAT = 517;
export const MCI_DEVTYPE_SCANNER = 518;
export const MCI_DEVTYPE_ANIMATION = 519;
export const MCI_DEVTYPE_DIGITAL_VIDEO = 520;
export const MCI_DEVTYPE_OTHER = 521;
export const MCI_DEVTYPE_WAVEFORM_AUDIO = 522;
export const MCI_DEVTYPE_SEQUENCER = 523;

// Notification codes
export const MCI_NOTIFY_SUCCESSFUL = 1;
export const MCI_NOTIFY_SUPERSEDED = 2;
export const MCI_NOTIFY_ABORTED = 4;
export const MCI_NOTIFY_FAILURE = 8;

// Values
export const MCI_ALL_DEVICE_ID = 0xffffffff;
export const MCI_SET_AUDIO_ALL = 0;
export const MCI_SET_AUDIO_LEFT = 1;
export const MCI_SET_AUDIO_RIGHT = 2;
export const MCI_ON = 1;
export const MCI_OFF = 0;

// Window messages
export const MM_MCINOTIFY = 953;
export const MM_MCISIGNAL = 971;

// Window states and styles
export const VK_CANCEL = 3;

// Life-cycle messages
export const DRV_LOAD = 1;
export const DRV_ENABLE = 2;
export const DRV_OPEN = 3;
export const DRV_CLOSE = 4;
export const DRV_DISABLE = 5;
export const DRV_FREE = 6;
export const DRV_CONFIGURE = 7;
export const DRV_QUERYCONFIGURE = 8;
export const DRV_INSTALL = 9;
export const DRV_REMOVE = 10;

// Results of DRV_CONFIGURE
export const DRVCNF_CANCEL = 0;
export const DRVCNF_OK = 1;
export const DRVCNF_RESTART = 2;
