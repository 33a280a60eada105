"""What lists call the fields, besides each field's own name and label."""

# Columns that belong to a list but not to a case.
EQUIPMENT = "equipment"
SPARE_FOR = "spare_for"
BUILT_UP = "built_up_back_pressure"
OVERPRESSURE = "overpressure"
MARGIN = "flow_margin"
RANGE = "manufacturing_range"
DEVICE_TYPE = "device_type"
EXPORTED_STATUS = "result_status"
EXPORTED_HARDWARE = "result_hardware"
EXPORTED_HEADERS = "result_headers"
EXPORT_MARK = "result_version"
RESULT_PREFIX = "result_"

SYNONYMS = {
    "tag": "tag number|device tag|disc tag|rupture disc tag|rd tag|pse tag|psv tag|instrument tag|tag id|device number"
    "|位号|爆破片位号|仪表位号|标签",
    EQUIPMENT: "equipment|protected equipment|equipment protected|equipment tag|equipment number|protected item"
    "|vessel tag|vessel number|被保护设备|保护设备|设备位号|设备名称|设备",
    SPARE_FOR: "spare for|spare of|installed spare for|standby for|spare to|备用于|备用对象",
    DEVICE_TYPE: "device type|type of device|relieving device type|prd type|device kind|kind of device|protection type"
    "|泄放装置类型|装置类型|泄压装置类型",
    "scenario": "relieving scenario|relieving case|sizing case|sizing scenario|governing case|governing scenario"
    "|contingency|relieving cause|cause of overpressure|overpressure scenario|工况|泄放工况|超压工况|超压原因|释放工况",
    "service": "phase|fluid phase|fluid state|relieving phase|相态|介质状态|介质相态|物态",
    "fluid": "fluid name|process fluid|relieving fluid|process medium|media|介质|介质名称|工作介质|流体|工作液体|物料",
    "composition": "fluid composition|gas composition|liquid composition|mixture composition|stream composition"
    "|组成|组分|介质组成|气体组成",
    "composition_basis": "fraction basis|mole or mass|组成基准",
    "method": "sizing method|calculation method|计算方法|计量方式",
    "basis": "design code|计算依据|计算标准",
    "application": "应用",
    "mawp": "maximum allowable working pressure|maximum allowable pressure|vessel mawp|最高允许工作压力"
    "|最大允许工作压力|容器最高允许工作压力",
    "burst_pressure": "bursting pressure|rupture pressure|disc burst pressure|specified bursting pressure"
    "|爆破压力|设计爆破压力",
    "set_pressure": "set point|set burst pressure|set or burst pressure|整定压力|设定压力|开启压力",
    "relieving_pressure": "释放压力|泄放压力|排放压力",
    "back_pressure": "total back pressure|total bp|maximum back pressure|背压|总背压|背压力",
    "superimposed_back_pressure": "superimposed|constant back pressure|附加背压|叠加背压|静背压",
    "operating_pressure": "maximum operating pressure|操作压力|最高操作压力|工作压力|最高工作压力",
    "atmospheric_pressure": "barometric pressure|大气压|大气压力",
    "temperature": "释放温度|泄放温度|排放温度",
    "operating_temperature": "storage temperature|操作温度|工作温度|储存温度",
    "disc_temperature": "burst temperature|coincident temperature|爆破温度|爆破片温度",
    "flow": "required flow rate|required capacity|required relieving capacity|required relieving rate|relieving rate"
    "|relieving load|relieving flow|relieving flow rate|required relieving flow|required relieving load"
    "|relieving quantity|required mass flow|required rate"
    "|泄放量|所需泄放量|安全泄放量|释放量|排放量|所需流量",
    "molar_mass": "molecular weight|molecular mass|mol weight|molar weight|mw|分子量|摩尔质量|相对分子质量",
    "specific_gravity": "sg|sp gr|relative density|比重|相对密度",
    "k": "cp/cv|k cp/cv|specific heat ratio|ratio of specific heats|heat capacity ratio|isentropic exponent|gamma"
    "|绝热指数|比热比|等熵指数",
    "z": "compressibility|compressibility factor|z factor|compressibility factor z|压缩因子|压缩系数",
    "density": "liquid density|fluid density|密度|液体密度",
    "viscosity": "dynamic viscosity|kinematic viscosity|liquid viscosity|粘度|黏度|动力粘度|运动粘度",
    "size": "disc size|rupture disc size|nominal size|selected size|口径|爆破片口径|公称直径|公称尺寸|通径",
    "mnfa": "minimum net flow area|net flow area|最小净流通面积|最小净流动面积|最小泄放面积",
    "kd": "discharge coefficient|coefficient of discharge|释放系数|泄放系数|排放系数",
    "kr": "resistance factor|flow resistance|流阻|流阻值|流阻系数",
    "total_k": "总系统阻力|总阻力系数",
    "disc_type": "爆破片类型|爆破片型式",
    "disc_maker": "manufacturer|制造商|厂家",
    "disc_model": "model number|型号",
    "certificate": "认证号码|证书号",
    "discharge": "discharge to|discharges to|discharge location|discharge destination|relieving destination"
    "|relieves to|vents to|排放去向|泄放去向",
    "inlet_length": "inlet pipe length|入口管道长度",
    "outlet_length": "outlet pipe length|tail pipe length|出口管道长度|释放管道长度",
    "operating_ratio": "操作比",
    "latent_heat": "heat of vaporization|heat of vaporisation|汽化潜热|汽化热",
    "wetted_area": "润湿面积",
    "orifice": "orifice letter|orifice designation|api orifice|selected orifice|installed orifice",
    "burst_tolerance": "burst pressure tolerance|rupture tolerance|performance tolerance|爆破压力允差|爆破允差",
    RANGE: "manufacturing range|manufacturing design range|mfg range|mdr|制造范围",
    "valve_type": "psv type|prv type|relieving valve type|safety valve type|安全阀类型|安全阀型式",
    "valve_kd_liquid": "liquid kd|valve kd liquid|valve liquid coefficient",
    "outlet_piping": "discharge piping|tail piping|outlet piping",
    "design_vacuum": "vacuum rating|vacuum design pressure|external design pressure|设计真空度|设计负压",
    "vacuum_burst_pressure": "vacuum burst|negative burst pressure|负压爆破压力|真空爆破压力",
    "telltale": "space between is monitored|中间腔有监测",
    "specific_volume_90": "specific volume at 90 %",
    "density_90": "density at 90 %",
    "at_disc": "against the disc at burst",
    "load_note": "source of the load|泄放量来源",
    "saturation_pressure": "vapour pressure|饱和蒸气压|饱和蒸汽压|蒸气压",
}
# These count only in a list whose loads discalc calculates. In any other list they describe the equipment.
OF_LOADS = {
    "liquid_level": "normal liquid level|液位",
    "heat_input": "heat duty|heat input rate|热负荷",
    "vessel_volume": "reactor volume|tank volume|tank capacity|容器容积|储罐容积",
    "pump_in": "pump in|filling rate|fill rate|进料流量|进液量",
    "pump_out": "pump out|emptying rate|出料流量|出液量",
    "latitude": "latitude|纬度",
    "charge": "charge mass|batch mass|reactor charge|装料量",
    "self_heat_rate": "dt/dt|self heating rate|temperature rise rate|温升速率",
    "pressure_rise_rate": "dp/dt|pressure rise rate|压升速率",
    "phi": "phi factor|thermal inertia",
    "source_pressure": "high side pressure|高压侧压力",
    "source_temperature": "high side temperature|高压侧温度",
    "source_bore": "tube id|tube inside diameter|tube bore|orifice bore|换热管内径",
    "source_quality": "high side quality|upstream quality",
    "flow_coefficient": "valve cv|control valve cv|rated cv",
    "heat_transfer_coefficient": "overall heat transfer coefficient|clean u|u value|总传热系数",
    "heating_area": "jacket area|coil area|heat transfer area|夹套面积",
    "heating_temperature": "jacket temperature|heating medium temperature|夹套温度",
}
# A column with a more exact heading takes precedence over these, and they count only if their cells suit the field. A
# name that is here twice is tried in this order.
LOOSE_SYNONYMS = {
    DEVICE_TYPE: "type|device|relieving device|protection|类型|型式",
    "tag": "device|item|item number|name|id|pse|pse number|rd number|编号",
    "scenario": "case|cause|basis|sizing basis|原因",
    "service": "state|fluid type|状态",
    "fluid": "medium|service|product|substance|chemical|gas",
    "basis": "code|standard|规范|标准",
    "mawp": "design pressure|vessel design pressure|设计压力",
    "temperature": "temperature|fluid temperature|inlet temperature|t|温度|介质温度",
    "back_pressure": "bp|outlet pressure|exit pressure|discharge pressure|出口压力",
    "flow": "flow|flow rate|mass flow|mass flow rate|volume flow|volumetric flow|load|流量|流动率|质量流量|体积流量",
    **OF_LOADS,
    "burst_pressure": "burst",
    "burst_tolerance": "tolerance",
    "disc_type": "type|类型|型式",
    "discharge": "destination|disposal|outlet|vent|discharge point|去向",
    "orifice": "orifice size",
    EQUIPMENT: "vessel|service|service description",
}
# Names and labels of fields that lists also use for something else.
TWO_SIDED = frozenset(
    {"service", "medium", "vessel", "load", "basis", "units", "properties", "application", "quality", "seat", "heads"}
    | {"reaction", "valve_type", RANGE}
)
ABBREVIATIONS = {
    word: plain
    for plain, words in {
        "temperature": "temp tmp t",
        "pressure": "press pres p",
        "relieving": "relief rel",
        "required": "req reqd",
        "operating": "op oper operation",
        "number": "no nr num",
        "maximum": "max",
        "minimum": "min",
        "weight": "wt",
        "viscosity": "visc",
        "disc": "disk rd",
        "quantity": "qty",
        "design": "des",
        "vapour": "vapor",
        "back pressure": "backpressure",
        "flow rate": "flowrate",
        "unit": "units uom",
    }.items()
    for word in words.split()
}
# Under one of these, "Temperature" or "Flow" is not the one that a disc is sized for.
QUALIFIERS = frozenset(
    {"operating", "normal", "design", "minimum", "maximum", "rated", "actual", "ambient", "test", "result", "results"}
    | {"calculated", "downstream", "outlet", "built", "variable", "previous", "old"}
    | {"valve", "line", "pipe", "piping", "flange", "nozzle"}
)
CHINESE_QUALIFIERS = ("操作", "正常", "设计", "最小", "最低", "最大", "最高", "额定", "环境", "试验", "结果", "工作")
# "Pressure unit" serves every pressure that has no unit of its own.
SHARED_UNITS = frozenset({"pressure", "temperature", "压力", "温度"})
CHOICE_SYNONYMS = {
    "service": {"g": "gas", "v": "gas", "l": "liquid", "气": "gas", "液": "liquid", "saturatedsteam": "steam"}
    | dict.fromkeys(("gasförmig", "gaz", "gaseoso", "газ", "気体", "ガス", "기체"), "gas")
    | dict.fromkeys(("flüssig", "liquide", "líquido", "liquido", "жидкость", "액체"), "liquid"),
}
